using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios;

/// <summary>
/// Checks the settings of the IEEE 802.15.4 channel against each other and against the rest of the radio.
/// </summary>
internal static class ChannelReview
{
    /// <summary>A relay cannot send while the hop before it or the hop after it does.</summary>
    private const int HopsSharingTheAir = 3;

    public static IEnumerable<(string Key, string Problem)> Problems(RadioSettings radio)
    {
        var csma = radio.Csma;
        if (!radio.SharesChannel)
        {
            yield break;
        }

        if (csma.MaxExponent < csma.MinExponent)
        {
            yield return ("radio.csma.max_exponent", $"must be at least min_exponent, which is {csma.MinExponent}");
        }

        var ackEnd = csma.Turnaround + csma.TimeOnAir(CsmaSettings.BitsOnAir(CsmaSettings.AckBytes));
        if (csma.AckWait <= ackEnd)
        {
            yield return ("radio.csma.ack_wait", $"must be over the {ackEnd} by which an acknowledgement has arrived");
        }

        if (csma.Cutoff > csma.Noise)
        {
            yield return ("radio.csma.cutoff",
                FormattableString.Invariant($"must not be above the noise of {csma.Noise} dBm"));
        }

        if (new LinkBudget(radio).DataReach is var reach and (< LinkBudget.ReferenceMetres or > Limits.Metres))
        {
            yield return ("radio.power",
                FormattableString.Invariant($"would carry {reach:G3} m; it must be 1 m to 1e9 m"));
        }
    }

    public static IEnumerable<string> Notices(ScenarioSettings settings, World world)
    {
        var radio = settings.Radio;
        if (!radio.SharesChannel)
        {
            if (radio.States is not null)
            {
                yield return "radio.states has no effect without radio.mac: csma; energy is counted by the bit.";
            }

            yield break;
        }

        if (radio.BitRate != radio.Csma.BitRate && radio.BitRate != new RadioSettings().BitRate)
        {
            yield return FormattableString.Invariant($"radio.bit_rate of {radio.BitRate / 1e3:G6} kbit/s is the ideal ")
                + FormattableString.Invariant($"radio's. This channel runs at {radio.Csma.BitRate / 1e3:G6} kbit/s ")
                + "(radio.csma.bit_rate).";
        }

        var (goodput, offeredBitRate) = (radio.Csma.Goodput, settings.Protocol.OfferedBitRate(world));
        if (offeredBitRate > goodput / HopsSharingTheAir)
        {
            yield return FormattableString.Invariant($"The sensors offer {offeredBitRate / 1e3:N0} kbit/s, ")
                + (offeredBitRate > goodput ? "which is" : "which may be") + " more than the channel carries: "
                + FormattableString.Invariant($"at most {goodput / 1e3:N0} kbit/s into one receiver, and about ")
                + FormattableString.Invariant($"{goodput / HopsSharingTheAir / 1e3:N0} kbit/s over several hops. ")
                + "Expect data to be late or lost, or lower the data rate.";
        }

        var budget = new LinkBudget(radio);
        if (budget.DataReach < radio.Range)
        {
            yield return FormattableString.Invariant($"A radio.power of {radio.Power} dBm ")
                + FormattableString.Invariant($"carries {budget.DataReach:G3} m, but protocols plan on the ")
                + FormattableString.Invariant($"radio.range of {radio.Range:G6} m, which needs ")
                + FormattableString.Invariant($"{budget.PowerOf(radio.Range):0.0} dBm.");
        }
    }
}
