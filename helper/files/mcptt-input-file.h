// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_INPUT_FILE_H
#define MCPTT_INPUT_FILE_H

#include <functional>
#include <string>

namespace ns3::mcptt
{

inline constexpr size_t MOST_INPUT_BYTES = 200'000'000;

/// The bytes of a file. Throws InputError if it cannot be read or exceeds MOST_INPUT_BYTES.
std::string ReadFileFromDisk(const std::string& path);

/// The same, unless there is an InputFileSource. Every file that a scenario names is read by this.
std::string ReadInputFile(const std::string& path);

/// While it exists, ReadInputFile() asks its function and not the disk. A sweep uses this to give
/// all its runs the same contents.
class InputFileSource
{
  public:
    using Read = std::function<std::string(const std::string& path)>;

    explicit InputFileSource(Read read);
    ~InputFileSource();
    InputFileSource(const InputFileSource&) = delete;
    InputFileSource& operator=(const InputFileSource&) = delete;

  private:
    Read m_previous;
};

} // namespace ns3::mcptt

#endif // MCPTT_INPUT_FILE_H
