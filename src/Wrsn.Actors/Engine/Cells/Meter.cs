namespace Wrsn.Actors.Engine.Cells;

/// <summary>The joules that a battery gave for single acts, by cause. The rest of its spending is steady drain.</summary>
internal struct Meter
{
    public double Transmitting;
    public double Receiving;
    public double Sensing;
    public double Faults;

    /// <summary>The part of transmitting and receiving that went on control messages.</summary>
    public double Control;

    public readonly double Data => Math.Max(0, Transmitting + Receiving - Control) + Sensing;
}
