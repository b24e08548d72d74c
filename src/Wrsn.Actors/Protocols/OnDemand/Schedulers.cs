using System.Reflection;
using Wrsn.Actors.Model;
using Wrsn.Actors.Model.PlainData;
using Wrsn.Actors.Protocols.OnDemand.Baselines;
using Wrsn.Actors.Protocols.OnDemand.Lookahead;
using Wrsn.Actors.Scheduling;

namespace Wrsn.Actors.Protocols.OnDemand;

/// <summary>Finds a scheduler by its name. One in a user's assembly wins over a built-in one.</summary>
internal static class Schedulers
{
    private static readonly OrderedDictionary<string, Func<OnDemandSettings, Scheduler>> BuiltIn = new()
    {
        ["njnp"] = _ => new Njnp(),
        ["fcfs"] = _ => new Fcfs(),
        ["edf"] = _ => new Edf(),
        ["tadp"] = settings => new Tadp(settings.Urgency),
        ["inma"] = _ => new Inma(),
        ["cycle"] = _ => new RenewableCycle(),
        ["lookahead"] = settings => new LookaheadScheduler(settings.Steps),
        ["none"] = _ => new Idle(),
    };

    /// <summary>For settings that have a <see cref="Problem"/>, it gives one that does nothing.</summary>
    public static Scheduler Create(OnDemandSettings settings) =>
        Problem(settings) is not null ? new Idle()
        : FindOwn(settings) is { } own ? (Scheduler)own.GetConstructor([])!.Invoke(
            BindingFlags.DoNotWrapExceptions, null, [], null)
        : BuiltIn[Simple(settings.Variant)](settings);

    public static Type? FindOwn(OnDemandSettings settings) =>
        Own(settings).FirstOrDefault(type => Simple(NameOf(type)) == Simple(settings.Variant));

    public static (string Key, string Problem)? Problem(OnDemandSettings settings)
    {
        if (FindOwn(settings) is not { } own)
        {
            var names = string.Join(", ", Own(settings).Select(NameOf).Union(BuiltIn.Keys));
            return BuiltIn.ContainsKey(Simple(settings.Variant)) ? null : ("protocol.variant",
                $"unknown value '{settings.Variant}'; choose from {names}"
                + (settings.Assembly is null ? ", or give protocol.assembly for your own" : ""));
        }

        try
        {
            FieldCodec.For(own);
        }
        catch (NotSupportedException error)
        {
            return ("protocol.variant", error.Message);
        }

        return own.GetConstructor([]) is null
            ? ("protocol.variant", $"{own.Name} needs a public constructor that takes no arguments")
            : null;
    }

    private static IEnumerable<Type> Own(OnDemandSettings settings) =>
        (settings.Assembly is { } file ? UserAssemblies.Load(file).GetTypes() : [])
        .Where(type => type.IsAssignableTo(typeof(Scheduler)) && !type.IsAbstract && !type.IsGenericType);

    /// <summary><c>MyRuleScheduler</c> and <c>MyRule</c> are both <c>my-rule</c>.</summary>
    private static string NameOf(Type type) => Names.Key(
        type.Name.EndsWith(nameof(Scheduler), StringComparison.Ordinal) && type.Name != nameof(Scheduler)
            ? type.Name[..^nameof(Scheduler).Length]
            : type.Name).Replace('_', '-');

    private static string Simple(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
