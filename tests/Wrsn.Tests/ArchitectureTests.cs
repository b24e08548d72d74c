using ArchUnitNET.Loader;
using Wrsn.Actors.Devices;
using Wrsn.Actors.Engine.Cells;
using Wrsn.Actors.Engine.Radio;

namespace Wrsn.Tests;

public class ArchitectureTests
{
    private const string Prefix = "Wrsn.Actors.";

    private static readonly Dictionary<string, string[]> MayImport = new()
    {
        ["Model"] = [],
        ["Planning"] = ["Model"],
        ["Devices"] = ["Model"],
        ["Networking"] = ["Model", "Devices"],
        ["Scheduling"] = ["Model", "Networking"],
        ["Protocols"] = ["Model", "Planning", "Devices", "Networking", "Scheduling"],
        ["Scenarios"] = ["Model", "Planning", "Devices"],
        ["Engine"] = ["Model", "Devices", "Scenarios"],
        ["Storage"] = ["Model", "Devices", "Scenarios", "Engine"],
        ["Running"] = ["Model", "Devices", "Scenarios", "Engine", "Storage"],
        ["Cluster"] = ["Model", "Devices", "Scenarios", "Engine", "Running"],
    };

    private static readonly Lazy<(string[] From, string[] To, string Text)[]> Imports = new(() =>
    [
        .. from type in new ArchLoader().LoadAssembly(typeof(Device).Assembly).Build().Types
           from target in type.Dependencies.Select(dependency => dependency.Target)
           where new[] { type, target }.All(end => new[] { end.FullName, end.Namespace?.FullName }.All(name => name?.StartsWith(Prefix, StringComparison.Ordinal) == true))
           select (type.Namespace.FullName[Prefix.Length..].Split('.'), target.Namespace.FullName[Prefix.Length..].Split('.'), $"{type.FullName} uses {target.FullName}"),
    ]);

    [Fact]
    public void Imports_run_one_way()
    {
        Assert.Contains(Imports.Value, import => import is { From: ["Engine", ..], To: ["Devices"] });
        Assert.Empty(Imports.Value.Where(import => import.From[0] != import.To[0] && !MayImport[import.From[0]].Contains(import.To[0])).Select(import => import.Text).Distinct());
    }

    [Fact]
    public void No_protocol_imports_another() => Assert.Empty(Imports.Value
        .Where(import => import is { From: ["Protocols", var from, ..], To: ["Protocols", var to, ..] } && from != to).Select(import => import.Text).Distinct());

    [Fact]
    public void The_engine_names_a_medium_only_where_a_cell_makes_it()
    {
        var media = typeof(IMedium).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IMedium)));
        var users = Imports.Value
            .Where(import => import.From is not ["Engine", "Radio", ..])
            .Where(import => media.Any(medium => import.Text.EndsWith($" uses {medium.FullName}", StringComparison.Ordinal)))
            .Select(import => import.Text.Split(' ')[0]);

        Assert.Equal([typeof(Cell).FullName], users.Distinct());
    }

    [Fact]
    public void Protocols_and_the_machinery_are_not_public() => Assert.Empty(typeof(Device).Assembly.GetExportedTypes()
        .Where(type => type.Namespace.Split('.') is [_, _, "Protocols" or "Cluster" or "Running", ..]).Select(type => type.FullName));
}
