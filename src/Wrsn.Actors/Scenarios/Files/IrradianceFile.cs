using System.IO.Hashing;
using Wrsn.Actors.Model;
using Wrsn.Actors.Scenarios.Files.Solar;

namespace Wrsn.Actors.Scenarios.Files;

/// <summary>Reads sunlight in any format of docs/files.md. The content tells the format, so a file may have any name.</summary>
internal static class IrradianceFile
{
    /// <summary>A stress search or a sweep builds a scenario for every run, nearly always with the same file.</summary>
    private static Parsed? last;

    public static (Irradiance Light, ImmutableArray<string> Notices) Read(InputFile input, HarvestSettings settings, Time? duration)
    {
        var key = (input.Path, XxHash128.HashToUInt128(input.Bytes.AsSpan()), settings with { File = null }, duration);
        var parsed = last is { } known && known.Key.Equals(key) ? known : last = new Parsed(key, Parse(input, settings, duration));
        return parsed.Result;
    }

    private static (Irradiance, ImmutableArray<string>) Parse(InputFile input, HarvestSettings settings, Time? duration)
    {
        var file = new DataFile(input, "harvest", settings.Decimal, settings.Part, SolarTable.NamesTime);
        var unit = settings.Unit is null ? null : LightUnit.Parse(settings.Unit);
        if (settings.Unit is not null && unit is null)
        {
            throw file.Error($"harvest.unit: {DataFile.Quote(settings.Unit)} is no unit of sunlight; "
                + $"write it like {LightUnit.Examples}");
        }

        var table = file.Text.AsSpan().TrimStart() switch
        {
            [] => throw file.Error("the file is empty"),
            _ when file.IsSheet => SolarTable.Read(file, settings.Column),
            ['<', ..] => throw file.Error("this is XML, from which no sunlight is read; export it as CSV"),
            ['{', ..] or ['[', '{' or '\n', ..] => SolarJson.Read(file, settings.Column),
            _ => SolarTable.Read(file, settings.Column),
        };
        var times = new TimeColumns(file, table, settings);
        var light = LightColumn.Choose(file, table, times.Used, settings.Column, unit);
        var clock = new TimeAxis(file, table, times, settings, light.IsInstant);
        var series = new Timeline(file, clock, light);
        if (settings.Start >= series.Period)
        {
            throw file.Error($"harvest.start is {Timeline.Describe(settings.Start)}, but the file covers only {Timeline.Describe(series.Period)}");
        }

        if (unit is null)
        {
            Daylight.CheckPeak(file, series, clock.Interval, light.UnitIsKnown);
        }

        Daylight.CheckNights(file, new Irradiance(series.Steps, clock.LocalMidnight), clock);
        if (duration is null || settings.Start + duration > series.Period)
        {
            file.Notice($"it covers {Timeline.Describe(series.Period)}; {(duration is null ? "a run that goes on longer" : "the run goes on longer, and")} repeats it from its start");
        }

        return (new Irradiance(series.Steps, settings.Start + clock.LocalMidnight) { Origin = series.Origin },
            [.. file.Notices]);
    }

    private sealed record Parsed(object Key, (Irradiance, ImmutableArray<string>) Result);
}
