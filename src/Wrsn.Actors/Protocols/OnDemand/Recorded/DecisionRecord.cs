using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;
using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand.Recorded;

/// <summary>
/// A file of decisions: a line with its format, and then one for each, with a hash of the view that it saw.
/// </summary>
internal sealed class DecisionRecord
{
    public const string FileName = "decisions.jsonl";
    public const string Header = "{\"format\":1}\n";
    private const int Format = 1;

    private static readonly ConditionalWeakTable<InputFile, DecisionRecord> Known = [];

    private readonly List<(int Line, double Time, double Charger, string View, JsonElement Action)> decisions = [];
    private readonly string name;

    private DecisionRecord(InputFile file)
    {
        name = Path.GetFileName(file.Path);
        var lines = Encoding.UTF8.GetString(file.Bytes.AsSpan()).TrimStart('\uFEFF').Split('\n');
        foreach (var (index, line) in lines.Index()
            .Where(line => line.Index == 0 || !string.IsNullOrWhiteSpace(line.Item)))
        {
            try
            {
                Add(new JsonFields(JsonFields.Parse(line)), index + 1);
            }
            catch (FormatException error)
            {
                throw new FormatException($"{name}:{index + 1}: {error.Message}");
            }
        }
    }

    public int Count => decisions.Count;

    /// <summary>Throws a <see cref="FormatException"/> with the line, if the file is no record.</summary>
    public static DecisionRecord In(InputFile file) => Known.GetValue(file, file => new DecisionRecord(file));

    public static string LineFor(View view, ChargerAction action) => new JsonObject
    {
        ["time"] = view.Time,
        ["charger"] = view.Charger,
        ["view"] = HashOf(view),
        ["action"] = ActionJson.Write(action),
    }.ToJsonString() + "\n";

    /// <summary>
    /// Throws a <see cref="FormatException"/> that says where and how, if the run has left the record.
    /// </summary>
    public ChargerAction ActionFor(View view)
    {
        var now = Describe(view.Charger, view.Time);
        if (view.Decision >= Count)
        {
            throw new FormatException($"{name} ends after {Count} decisions, but there is another, {now}");
        }

        var recorded = decisions[(int)view.Decision];
        try
        {
            return recorded.Time != view.Time || recorded.Charger != view.Charger
                ? throw new FormatException(
                    $"it was made {Describe(recorded.Charger, recorded.Time)}, but is now {now}")
                : recorded.View != HashOf(view)
                    ? throw new FormatException($"the sink now knows other things than it did {now}")
                    : ActionJson.Read(recorded.Action, view);
        }
        catch (FormatException error)
        {
            throw new FormatException($"{name}:{recorded.Line}: decision {view.Decision}: {error.Message}");
        }
    }

    /// <summary>Says which decision was the first that a run never came to.</summary>
    public string Unused(int decision) => $"{name}:{decisions[decision].Line}: decision {decision}: it was made "
        + $"{Describe(decisions[decision].Charger, decisions[decision].Time)}, but the run has ended without it";

    private static string Describe(double charger, double time) =>
        FormattableString.Invariant($"for vehicle-{charger} at {time} s");

    private static string HashOf(View view)
    {
        var writer = new PlainWriter();
        writer.Write((view.Position, view.Energy));
        foreach (var sensor in view.Sensors)
        {
            writer.Write(
                (sensor.Position, sensor.Energy, sensor.Drain, sensor.IsAlive, sensor.IsTaken, sensor.RequestedAt));
        }

        return writer.Hash.ToString("x16", CultureInfo.InvariantCulture);
    }

    private void Add(JsonFields fields, int line)
    {
        if (line > 1)
        {
            decisions.Add((
                line,
                fields.Number("time") ?? throw JsonFields.Missing("time"),
                fields.Number("charger") ?? throw JsonFields.Missing("charger"),
                fields.Text("view") ?? throw JsonFields.Missing("view"),
                fields.Any("action") ?? throw JsonFields.Missing("action")));
        }
        else if (fields.Number("format") is var format && format != Format)
        {
            throw new FormatException(format > Format
                ? $"it has format {format}, from a newer wrsn; this one reads up to {Format}"
                : $"expected a record of decisions, which starts with {Header.TrimEnd()}");
        }
    }
}
