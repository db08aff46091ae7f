// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-fingerprint.h"

#include "ns3/mcptt-attribute-changes.h"
#include "ns3/mcptt-error.h"

#include "ns3/log.h"

#include <boost/crc.hpp>
#include <cstring>
#include <fstream>
#include <iomanip>
#include <link.h>
#include <set>
#include <sstream>
#include <vector>

namespace ns3::mcptt::sim
{

NS_LOG_COMPONENT_DEFINE("McpttSweepFingerprint");

namespace
{

/// The linker's hash of a loaded program or library. Empty if the linker wrote none.
std::string
ReadBuildId(const dl_phdr_info& object)
{
    for (int i = 0; i < object.dlpi_phnum; ++i)
    {
        const auto& segment = object.dlpi_phdr[i];
        if (segment.p_type != PT_NOTE)
        {
            continue;
        }
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers.
        const auto* notes = reinterpret_cast<const char*>(object.dlpi_addr + segment.p_vaddr);
        const size_t alignment = segment.p_align == 8 ? 8 : 4;
        const auto align = [&](size_t at) { return (at + alignment - 1) / alignment * alignment; };
        ElfW(Nhdr) note{};
        for (size_t at = 0; at + sizeof note <= segment.p_memsz;)
        {
            std::memcpy(&note, notes + at, sizeof note);
            const size_t name = at + sizeof note;
            const size_t value = align(name + note.n_namesz);
            if (note.n_type == NT_GNU_BUILD_ID && value + note.n_descsz <= segment.p_memsz &&
                note.n_namesz == sizeof ELF_NOTE_GNU &&
                std::memcmp(notes + name, ELF_NOTE_GNU, sizeof ELF_NOTE_GNU) == 0)
            {
                return {notes + value, note.n_descsz};
            }
            at = align(value + note.n_descsz);
        }
    }
    return "";
}

std::string
ReadCode(const std::string& path)
{
    std::ostringstream bytes;
    if (!(bytes << std::ifstream(path, std::ios::binary).rdbuf()))
    {
        throw RunError("cannot read " + path + ", to tell its runs from those of other code");
    }
    return bytes.str();
}

/// Whether a library defines or uses anything in the namespace ns3, as one that holds a policy
/// does.
bool
UsesNs3(const dl_phdr_info& object)
{
    ElfW(Addr) names = 0;
    size_t size = 0;
    for (int i = 0; i < object.dlpi_phnum; ++i)
    {
        const auto& segment = object.dlpi_phdr[i];
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers.
        const auto* entry = reinterpret_cast<const ElfW(Dyn)*>(object.dlpi_addr + segment.p_vaddr);
        for (; segment.p_type == PT_DYNAMIC && entry->d_tag != DT_NULL; ++entry)
        {
            names = entry->d_tag == DT_STRTAB ? entry->d_un.d_ptr : names;
            size = entry->d_tag == DT_STRSZ ? entry->d_un.d_val : size;
        }
    }
    // Some loaders turn this offset into an address, and others do not.
    names += names < object.dlpi_addr ? object.dlpi_addr : 0;
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    const std::string_view symbols(reinterpret_cast<const char*>(names), size);
    return symbols.find("N3ns3") != std::string_view::npos ||
           symbols.find("NK3ns3") != std::string_view::npos;
}

/// The program comes first.
std::vector<dl_phdr_info>
ListLoadedObjects()
{
    std::vector<dl_phdr_info> objects;
    dl_iterate_phdr(
        [](dl_phdr_info* object, size_t /* size */, void* list) {
            static_cast<std::vector<dl_phdr_info>*>(list)->push_back(*object);
            return 0;
        },
        &objects);
    return objects;
}

/// The system's other libraries are left out, since they differ among the nodes of a cluster.
std::string
DescribeCode()
{
    std::set<std::string> fingerprints;
    for (const dl_phdr_info& object : ListLoadedObjects())
    {
        const bool isProgram = fingerprints.empty();
        if (isProgram || UsesNs3(object))
        {
            NS_LOG_INFO("the fingerprint covers "
                        << (isProgram ? "the program" : object.dlpi_name));
            const std::string id = ReadBuildId(object);
            fingerprints.insert(Fingerprint(
                id.empty() ? ReadCode(isProgram ? "/proc/self/exe" : object.dlpi_name) : id));
        }
    }
    std::string description;
    for (const std::string& fingerprint : fingerprints)
    {
        description += fingerprint;
    }
    for (const AttributeChange& change : AttributeChanges().FindDefaults())
    {
        description += Fingerprint(change.attribute + "=" + change.value);
    }
    for (const char* variable : {"NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE"})
    {
        const char* value = std::getenv(variable);
        description += Fingerprint(value ? value : "");
    }
    return description;
}

} // namespace

std::string
Fingerprint(const std::string& text)
{
    boost::crc_optimal<64, 0x42F0E1EBA9EA3693, ~0ULL, ~0ULL, true, true> crc; // That of xz
    crc.process_bytes(text.data(), text.size());
    std::ostringstream digits;
    digits << std::hex << std::setfill('0') << std::setw(16) << crc.checksum();
    return digits.str();
}

const std::string&
FingerprintOfCode()
{
    static const std::string fingerprint = Fingerprint(DescribeCode());
    return fingerprint;
}

} // namespace ns3::mcptt::sim
