// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-output.h"

#include "ns3/mcptt-error.h"

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <unistd.h>

namespace ns3::mcptt::sim
{
namespace
{

namespace fs = std::filesystem;

/// Returns 0, or the error number of the write that failed.
int
WriteFile(const std::string& path, std::string_view content, int flags, const std::string& shown)
{
    const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666);
    if (file < 0 && errno != ENOSPC && errno != EDQUOT)
    {
        throw InputError("cannot write " + shown + ": " + std::strerror(errno));
    }
    if (file < 0)
    {
        return errno;
    }
    ssize_t written = 0;
    while (!content.empty() && (written = write(file, content.data(), content.size())) > 0)
    {
        content.remove_prefix(written);
    }
    // A network file system may report a full disk only now. A pipe cannot be synchronised.
    const int error = written < 0 || (fsync(file) != 0 && errno != EINVAL) ? errno : 0;
    close(file);
    return error;
}

} // namespace

void
ReserveClosedStreams()
{
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    {
        if (fcntl(stream, F_GETFD) < 0)
        {
            open("/dev/null", O_RDONLY); // Takes the lowest free number
        }
    }
}

void
ReplaceFile(const std::string& path, const std::string& content)
{
    std::error_code failure;
    const fs::file_status old = fs::status(path, failure);
    if (fs::exists(old) && !fs::is_regular_file(old)) // Such as /dev/stdout
    {
        if (const int error = WriteFile(path, content, 0, path))
        {
            throw RunError("cannot write " + path + ": " + std::strerror(error));
        }
        return;
    }
    if (fs::exists(old) && access(path.c_str(), W_OK) != 0)
    {
        throw InputError("cannot write " + path + ": " + std::strerror(errno));
    }
    const fs::path target = fs::exists(old) ? fs::canonical(path) : fs::path(path);
    const fs::path draft = target.parent_path() / (".mcptt-draft-" + std::to_string(getpid()));
    fs::remove(draft, failure); // Of a process that was killed
    const int error = WriteFile(draft, content, O_CREAT | O_EXCL, path);
    failure.assign(error, std::generic_category());
    if (!failure && fs::exists(old))
    {
        std::error_code unsupported;
        fs::permissions(draft, old.permissions(), unsupported);
    }
    if (!failure)
    {
        fs::rename(draft, target, failure);
    }
    if (failure)
    {
        unlink(draft.c_str());
        throw RunError("cannot write " + path + ": " + failure.message() +
                       (fs::exists(old) ? "; the earlier file is kept" : ""));
    }
}

} // namespace ns3::mcptt::sim
