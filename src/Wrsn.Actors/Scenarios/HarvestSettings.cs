using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios;

internal enum DateOrder
{
    MonthFirst,
    DayFirst,
}

internal sealed record HarvestSettings
{
    [Setting("Area of a sensor's panel.", Model.Unit.SquareMetres, Max = 1e4)]
    public double Area { get; init; } = 1e-4;

    [Setting("The share of the light on the panel that reaches the battery.", Model.Unit.Share)]
    public double Efficiency { get; init; } = 0.1;

    [Setting("The share of the light that reaches a sensor's panel.", Model.Unit.Share)]
    public Spread Shading { get; init; } = new(1, 1);

    [Setting("Where in the light the run starts, as time since local midnight on the first day.")]
    public Time Start { get; init; }

    [Setting("A file of irradiance, in place of the built-in day: a download in a common format, "
        + "or columns of time and value.")]
    public InputFile? File { get; init; }

    [Setting("The file's column of irradiance, by heading or by number from 1. Global horizontal irradiance unless set.")]
    public string? Column { get; init; }

    [Setting("The unit of that column, such as kW/m2 or MJ/m2, or what a value of 1 stands for, such as 0.5 W/m2. "
        + "What the file says unless set, or else W/m2.")]
    public string? Unit { get; init; }

    [Setting("The sheet of a workbook or the file within an archive, where there are several.")]
    public string? Part { get; init; }

    [Setting("The file's column of times, by heading or by number from 1, where its header does not say.")]
    public string? TimeColumn { get; init; }

    [Setting("What a time of 1 means, where the file's times are plain numbers. The unit in their heading unless set, or else 1 s.", Positive = true)]
    public Time? TimeUnit { get; init; }

    [Setting("How far local time is ahead of UTC. With it, a file that names no zone is taken to be in UTC. Unless set, the file's zone or longitude decides.",
        Min = -12 * 3600, Max = 14 * 3600)]
    public Time? UtcOffset { get; init; }

    [Setting("How to read a date such as 01/02/2024, where the file does not show it.")]
    public DateOrder? DateOrder { get; init; }

    [Setting("The file's decimal mark, where its numbers do not show it. The other mark then separates thousands.")]
    public DecimalMark? Decimal { get; init; }

    [Setting("The built-in day: half a sine from sunrise to sunset.")]
    public DaySettings Day { get; init; } = new();
}

internal sealed record DaySettings
{
    [Setting("Sunrise, as time since midnight.", Max = 86_400)]
    public Time Sunrise { get; init; } = Time.FromSeconds(7.3 * 3600);

    [Setting("Sunset, as time since midnight.", Max = 86_400)]
    public Time Sunset { get; init; } = Time.FromSeconds(17 * 3600);

    [Setting("Irradiance midway between them.", Unit.WattsPerSquareMetre, Max = 1e5)]
    public double Peak { get; init; } = 500;
}
