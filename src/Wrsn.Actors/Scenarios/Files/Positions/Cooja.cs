using System.Xml.Linq;

namespace Wrsn.Actors.Scenarios.Files.Positions;

/// <summary>Reads the motes of a Cooja simulation, from Contiki or Contiki-NG.</summary>
internal static class Cooja
{
    /// <summary>Plug-ins mention motes too, but stand outside the simulation element.</summary>
    public static PositionTable Read(DataFile file, XElement simulation) =>
        new(["id", "x", "y"], [.. simulation.Descendants("mote").Select(mote => RowOf(file, mote))]);

    private static Row RowOf(DataFile file, XElement mote)
    {
        var interfaces = mote.Elements("interface_config").ToArray();
        string Coordinate(string axis) =>
            (interfaces.Elements("pos").Attributes(axis).FirstOrDefault()?.Value ?? interfaces.Elements(axis).FirstOrDefault()?.Value)?.Trim()
            ?? throw file.Error(mote.Line(), $"this mote has no {axis} coordinate");
        return new Row(mote.Line(),
            [interfaces.Elements("id").FirstOrDefault()?.Value.Trim() ?? "", Coordinate("x"), Coordinate("y")]);
    }
}
