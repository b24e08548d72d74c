using System.CommandLine;
using Wrsn.Seed.Commands;
using Wrsn.Seed.Serving;

if (Environment.GetEnvironmentVariable("WRSN_END_WITH_INPUT") == "1" && args is not ["serve", ..])
{
    Pipe.EndProcessWithInput();
}

var parsed = new WrsnRoot().Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors is [var mistake, ..])
{
    var command = parsed.CommandResult.Command;
    var cause = command is RootCommand && parsed.UnmatchedTokens is [var unknown, ..] ? $"'{unknown}' is not a command." : mistake.Message;
    return (int)WrsnCommand.Fail(ExitStatus.BadInput, $"{cause} See 'wrsn {(command is RootCommand ? "" : command.Name + " ")}--help'.");
}

return parsed.Invoke();
