using System.Text.Json;
using System.Text.Json.Nodes;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand.Recorded;

/// <summary>An action as JSON, on the pipe of <c>wrsn serve</c> and in a record of decisions.</summary>
internal static class ActionJson
{
    public static JsonObject Write(ChargerAction action) => action switch
    {
        Charge charge => new()
        {
            ["type"] = "charge",
            ["sensor"] = charge.Sensor.Index,
            ["joules"] = charge.Joules,
            ["firm"] = charge.Firm,
        },
        Stay stay => new()
        {
            ["type"] = "stay",
            ["point"] = new JsonArray(stay.Point.X, stay.Point.Y),
            ["seconds"] = stay.Seconds,
        },
        Wait wait => new() { ["type"] = "wait", ["seconds"] = double.IsFinite(wait.Seconds) ? wait.Seconds : null },
        _ => new() { ["type"] = "refill" },
    };

    /// <summary>Throws a <see cref="FormatException"/> that says what is wrong.</summary>
    public static ChargerAction Read(JsonElement json, View view)
    {
        var fields = new JsonFields(json);
        ChargerAction action = fields.Text("type") switch
        {
            "charge" => new Charge(SensorOf(fields.Number("sensor"), view), Amount(fields, "joules"))
            {
                Firm = fields.Switch("firm"),
            },
            "stay" => new Stay(fields.Point("point"), Amount(fields, "seconds") ?? throw JsonFields.Missing("seconds")),
            "refill" => new Refill(),
            "wait" => new Wait(Amount(fields, "seconds") ?? double.PositiveInfinity),
            var other => throw new FormatException($"type: expected charge, stay, refill or wait, not '{other}'"),
        };
        fields.RefuseOthers();
        return action;
    }

    private static double? Amount(JsonFields fields, string name) => fields.Number(name) is var value && value < 0
        ? throw new FormatException(FormattableString.Invariant($"{name}: must be zero or more, not {value}"))
        : value;

    private static SensorView SensorOf(double? index, View view) =>
        index is { } whole && whole >= 0 && whole < view.Sensors.Length && double.IsInteger(whole)
            ? view.Sensors[(int)whole]
            : throw new FormatException(FormattableString.Invariant(
                $"sensor: expected an index from 0 to {view.Sensors.Length - 1}, not {(object?)index ?? "null"}"));
}
