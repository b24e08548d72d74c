using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Wrsn.Seed.Commands;

/// <summary>Ends each command's help with examples.</summary>
internal sealed class HelpExamples(HelpAction help) : SynchronousCommandLineAction
{
    private static readonly string[] First = ["wrsn run ames --out first", "wrsn view first", "wrsn new courier", "wrsn run --help"];

    public static IReadOnlyDictionary<string, string[]> ByCommand { get; } = new Dictionary<string, string[]>
    {
        ["certs"] = ["wrsn certs keys", "wrsn run ames --nodes 2 --listen 192.0.2.1:4053 --tls keys"],
        ["check"] = ["wrsn check ames > my.yaml", "wrsn check beacon --set sensors.file=motes.csv --set sensors.columns=id,lat,lon --json"],
        ["diff"] = ["wrsn diff before after"],
        ["home"] = ["wrsn home"],
        ["new"] = ["wrsn new courier", "wrsn new my-rule --scheduler"],
        ["node"] = ["wrsn node --join 127.0.0.1:4053", "wrsn node --join 192.0.2.1:4053 --tls keys"],
        ["resume"] = ["wrsn resume first", "wrsn resume first --nodes 3"],
        ["run"] =
        [
            "wrsn run ames --out first",
            "wrsn run ames --set protocol.variant=greedy --set vehicles.count=4 --seed 7",
            "wrsn run ames --set \"faults=[{loss: 30 %}]\" --nodes 2",
            "wrsn run my.yaml --verify --json",
        ],
        ["schema"] = ["wrsn schema > scenario.schema.json", "wrsn schema --reference"],
        ["serve"] = ["wrsn serve"],
        ["stress"] = ["wrsn stress ames --set sensors.count=20 --runs 200", "wrsn stress my.yaml --runs 1000 --out failures"],
        ["sweep"] = ["wrsn sweep study.yaml --tiny", "wrsn sweep study.yaml --seeds 20 --out results"],
        ["tour"] = ["wrsn tour motes.csv", "wrsn tour berlin52.tsp --radius 20 --json"],
        ["trace"] = ["wrsn trace first --device vehicle-0 --limit 20", "wrsn trace first --count type", "wrsn trace first --from 10min --to 11min --format csv"],
        ["view"] = ["wrsn view first", "wrsn view first --port 8080 --no-browser"],
    };

    /// <summary>Help is given even if a required argument is missing.</summary>
    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var option = root.Options.OfType<HelpOption>().Single();
        option.Action = new HelpExamples((HelpAction)option.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        var status = help.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        if ((command is RootCommand ? First : ByCommand.GetValueOrDefault(command.Name)) is { } examples)
        {
            parseResult.InvocationConfiguration.Output.WriteLine($"Examples:\n  {string.Join("\n  ", examples)}");
        }

        return status;
    }
}
