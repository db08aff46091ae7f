// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-time-spans.h"

#include <algorithm>

namespace ns3::mcptt
{

TimeSpans
Unite(std::vector<TimeSpan> spans)
{
    std::sort(spans.begin(), spans.end(), [](const TimeSpan& a, const TimeSpan& b) {
        return a.from < b.from;
    });
    TimeSpans united;
    for (const TimeSpan& span : spans)
    {
        if (!united.empty() && span.from <= united.back().to)
        {
            united.back().to = std::max(united.back().to, span.to);
        }
        else if (span.from < span.to)
        {
            united.push_back(span);
        }
    }
    return united;
}

TimeSpans
Subtract(const TimeSpans& spans, const TimeSpans& holes)
{
    TimeSpans rest;
    const auto keep = [&](int64_t from, int64_t to) {
        if (from < to)
        {
            rest.push_back({from, to});
        }
    };
    for (TimeSpan span : spans)
    {
        for (const TimeSpan& hole : holes)
        {
            if (hole.to > span.from && hole.from < span.to)
            {
                keep(span.from, hole.from);
                span.from = hole.to;
            }
        }
        keep(span.from, span.to);
    }
    return rest;
}

TimeSpans
Until(const TimeSpans& spans, int64_t end)
{
    return Subtract(spans, {{end}});
}

} // namespace ns3::mcptt
