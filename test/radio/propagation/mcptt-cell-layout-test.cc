// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-cell-layout.h"
#include "ns3/mcptt-error.h"

#include "ns3/random-variable-stream.h"

#include <cmath>
#include <gtest/gtest.h>
#include <map>

namespace ns3::mcptt
{
namespace
{

TEST(CellLayoutTest, FiftySevenCellsMakeTwoRingsOfAHexagonalGrid)
{
    const CellLayout layout(57, 1000);
    std::map<long, int> cellsAtDistance;
    for (const Cell& cell : layout.GetCells())
    {
        ++cellsAtDistance[std::lround(cell.position.GetLength())];
    }
    EXPECT_EQ(cellsAtDistance, (std::map<long, int>{{0, 3}, {1000, 18}, {1732, 18}, {2000, 18}}));
}

TEST(CellLayoutTest, LastSiteSharesTheCircleAmongItsCells)
{
    const std::vector<Cell> cells = CellLayout(5, 1000).GetCells();
    EXPECT_EQ(cells[2].azimuth, 240);
    EXPECT_EQ(cells[4].sectors, 2U);
    EXPECT_EQ(cells[4].azimuth, 180);
}

TEST(CellLayoutTest, PositionsAreUniformOverTheHexagon)
{
    const CellLayout layout(1, 1000);
    auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(1);
    int inIncircle = 0;
    for (int i = 0; i < 10000; ++i)
    {
        const Vector position = layout.DrawPosition(*random);
        ASSERT_LE(std::abs(position.x), 500);
        inIncircle += position.GetLength() < 500 ? 1 : 0;
    }
    // The incircle has pi / sqrt(12) of the area; four standard deviations.
    EXPECT_NEAR(inIncircle, 9069, 116);
}

TEST(CellLayoutTest, EmptyLayoutIsRefused)
{
    EXPECT_THROW(CellLayout(0, 1000), InputError);
    EXPECT_THROW(CellLayout(1, 0), InputError);
}

} // namespace
} // namespace ns3::mcptt
