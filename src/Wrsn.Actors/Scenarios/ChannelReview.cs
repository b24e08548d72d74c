using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios;

/// <summary>Checks the settings of the IEEE 802.15.4 channel against each other and against the rest of the radio.</summary>
internal static class ChannelReview
{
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
            yield return ("radio.csma.cutoff", FormattableString.Invariant($"must not be above the noise of {csma.Noise} dBm"));
        }

        if (new LinkBudget(radio).DataReach is var reach and (< LinkBudget.ReferenceMetres or > Limits.Metres))
        {
            yield return ("radio.power", FormattableString.Invariant($"would carry {reach:G3} m; it must be 1 m to 1e9 m"));
        }
    }

    public static IEnumerable<string> Notices(RadioSettings radio)
    {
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

        var budget = new LinkBudget(radio);
        if (budget.DataReach < radio.Range)
        {
            yield return FormattableString.Invariant($"A radio.power of {radio.Power} dBm carries {budget.DataReach:G3} m, ")
                + FormattableString.Invariant($"but protocols plan on the radio.range of {radio.Range:G6} m, which needs ")
                + FormattableString.Invariant($"{budget.PowerOf(radio.Range):0.0} dBm.");
        }
    }
}
