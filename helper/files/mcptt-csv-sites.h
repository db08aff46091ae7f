// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CSV_SITES_H
#define MCPTT_CSV_SITES_H

#include "ns3/mcptt-cell-layout.h"
#include "ns3/mcptt-csv-map.h"

namespace ns3::mcptt
{

/// Reads sites for AccessNetwork::SetSites(), from one row for each site or for each sector. The
/// file's azimuths are compass bearings. Throws InputError.
std::vector<Site> ReadSites(const CsvFile& file, CsvMap& map, std::vector<std::string>& warnings);

} // namespace ns3::mcptt

#endif // MCPTT_CSV_SITES_H
