// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-input-file.h"

#include "ns3/mcptt-error.h"

#include "ns3/log.h"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttInputFile");

namespace
{

InputFileSource::Read&
CurrentSource()
{
    static InputFileSource::Read read = &ReadFileFromDisk;
    return read;
}

} // namespace

std::string
ReadFileFromDisk(const std::string& path)
{
    std::ifstream file(path, std::ios::binary);
    std::string text;
    std::string block(1 << 16, '\0');
    while (file)
    {
        file.read(block.data(), static_cast<std::streamsize>(block.size()));
        text.append(block, 0, file.gcount());
        if (text.size() > MOST_INPUT_BYTES)
        {
            throw InputError(path + ": an input file can have at most " +
                             std::to_string(MOST_INPUT_BYTES / 1'000'000) + " MB");
        }
    }
    if (!file.eof())
    {
        throw InputError("cannot read " + path + ": " + std::strerror(errno));
    }
    return text;
}

std::string
ReadInputFile(const std::string& path)
{
    NS_LOG_INFO("Reading " << path);
    return CurrentSource()(path);
}

InputFileSource::InputFileSource(Read read)
    : m_previous(std::exchange(CurrentSource(), std::move(read)))
{
}

InputFileSource::~InputFileSource()
{
    CurrentSource() = std::move(m_previous);
}

} // namespace ns3::mcptt
