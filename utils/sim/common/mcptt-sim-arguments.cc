// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim.h"
#include "ns3/mcptt-wording.h"

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <charconv>

namespace ns3::mcptt::sim
{
namespace
{

namespace po = boost::program_options;

std::vector<po::option>
Split(const Command& command, const std::vector<std::string>& words)
{
    po::options_description description;
    description.add_options()("help,h", "");
    std::vector<std::string> names{"--help"};
    for (const Option& option : command.options)
    {
        const bool output = std::string_view(option.name) == "output";
        description.add_options()(output ? "output,o" : option.name,
                                  new po::untyped_value(option.value == nullptr));
        names.push_back(std::string("--") + option.name);
    }
    try
    {
        // An abbreviation would change its meaning when an option is added.
        const int style =
            po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
        return po::command_line_parser(words).options(description).style(style).run().options;
    }
    catch (const po::unknown_option& error)
    {
        const std::string given = error.get_option_name();
        throw InputError(DescribeUnknown("option", given.substr(0, given.find('=')), names));
    }
    catch (const po::error& error)
    {
        throw InputError(error.what());
    }
}

void
AddOption(Arguments& arguments, const Option& option, const std::vector<std::string>& values)
{
    const std::string name = std::string("--") + option.name;
    const std::string value = values.empty() ? "" : values.front();
    if (option.value && (value.empty() || value.compare(0, 2, "--") == 0))
    {
        throw InputError(name + " needs a value: " + name + " " + option.value);
    }
    if (!option.repeats && arguments.Has(option.name))
    {
        throw InputError(name + " can be given only once");
    }
    arguments.options.emplace(option.name, value);
}

} // namespace

bool
Arguments::Has(const std::string& option) const
{
    return options.count(option) != 0;
}

std::vector<std::string>
Arguments::GetAll(const std::string& option) const
{
    std::vector<std::string> values;
    for (auto [next, end] = options.equal_range(option); next != end; ++next)
    {
        values.push_back(next->second);
    }
    return values;
}

std::string
Arguments::Get(const std::string& option, const std::string& fallback) const
{
    return Has(option) ? options.find(option)->second : fallback;
}

std::optional<int64_t>
Arguments::GetNumber(const std::string& option) const
{
    if (!Has(option))
    {
        return std::nullopt;
    }
    const std::string text = Get(option);
    int64_t number = 0;
    const auto parsed = std::from_chars(text.data(), text.data() + text.size(), number);
    if (parsed.ec != std::errc() || *parsed.ptr != '\0' || number < 1)
    {
        throw InputError("--" + option + " takes a whole number above 0, not " + Quote(text));
    }
    return number;
}

std::optional<Arguments>
ParseArguments(const Command& command, const std::vector<std::string>& words)
{
    Arguments arguments;
    std::vector<std::string>& operands = arguments.operands;
    for (const po::option& word : Split(command, words))
    {
        if (word.string_key == "help")
        {
            return std::nullopt;
        }
        if (word.position_key >= 0)
        {
            operands.push_back(word.value.at(0));
        }
        else
        {
            AddOption(arguments, FindRow(command.options, "option", word.string_key), word.value);
        }
    }
    if (*command.operand == '\0')
    {
        if (!operands.empty())
        {
            throw InputError(std::string(command.name) + " takes no operand, but got " +
                             ListSome(operands));
        }
        return arguments;
    }
    const bool several = std::string_view(command.operand).find("...") != std::string_view::npos;
    if (operands.empty() || (operands.size() > 1 && !several))
    {
        throw InputError(std::string(command.name) + (several ? " takes " : " takes one ") +
                         command.operand + ", but got " +
                         (operands.empty() ? "none" : ListSome(operands)) + "; see " +
                         command.name + " --help");
    }
    arguments.operand = operands.front();
    return arguments;
}

} // namespace ns3::mcptt::sim
