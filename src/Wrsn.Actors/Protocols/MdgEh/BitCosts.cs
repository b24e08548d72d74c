using Wrsn.Actors.Model;

namespace Wrsn.Actors.Protocols.MdgEh;

/// <summary>The joules per bit of (4), and the bit rate of (6). Sending is priced at the full range.</summary>
internal readonly record struct BitCosts(double Sense, double Transmit, double Receive, double BitRate)
{
    /// <summary>On a shared channel a link has the air only in turn with the hops before and after it.</summary>
    private const int LinksSharingTheAir = 3;

    public double Own => Sense + Transmit;

    public double Relayed => Receive + Transmit;

    public static BitCosts Of(World world) => new(
        world.Sensors.Sensing,
        world.Radio.TransmitCost(1, world.Radio.Range),
        world.Radio.ReceiveCost(1),
        world.Radio.BitRate / (world.Radio.SharesChannel ? LinksSharingTheAir : 1));
}
