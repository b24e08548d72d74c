using Wrsn.Actors.Model;
using Wrsn.Actors.Networking;
using Wrsn.Actors.Protocols.MdgEh.Agreement;

namespace Wrsn.Actors.Protocols.MdgEh;

/// <summary>The ADMM rounds, one to a slot, and then the repair.</summary>
internal partial class MdgEhSensor
{
    private Role? role;
    private Admm? admm;
    private Repair? repair;
    private (Admm Admm, Repair Repair)? last;
    private int mostRounds;
    private bool hasSettled;
    private bool hasAgreed;

    private int Briefing => call?.Briefing ?? 0;

    private LocalProblem Problem => new(budget / Settings.Period.Seconds, BitCosts.Of(World));

    private void OnAgreementMessage(Message message)
    {
        switch (message)
        {
            case Exchange exchange when exchange.Briefing == Briefing:
                admm?.Hear(exchange);
                break;
            case NextSlot slot when slot.Briefing == Briefing:
                OnSlot();
                break;
            case Halt halt when halt.Briefing == Briefing:
                EndRounds(halt.Settled);
                break;
            case Settle settle when settle.Briefing == Briefing:
                OnSettle(settle);
                break;
            case CycleProbe probe when probe.Briefing == Briefing:
                OnProbe(probe);
                break;
            case Uncycle uncycle when uncycle.Briefing == Briefing:
                OnUncycle(uncycle);
                break;
        }
    }

    private void AwaitSlot()
    {
        var pace = new Pace(World);
        At(repair is null ? pace.RoundAfter(Now) : pace.SlotAfter(Now), new NextSlot(Briefing));
    }

    private void DropRole()
    {
        last = admm is not null && repair?.Rate > 0 ? (admm, repair) : last;
        (role, admm, repair) = (null, null, null);
        hasAgreed = false;
    }

    private void TakeRole(Assign assign)
    {
        role = assign.Role;
        mostRounds = assign.MostRounds;
        admm = new Admm(Id.Index, role, Problem, Weight, Settings);
        if (last is var (earlier, repaired) && Settings is { WarmStart: true, Update: AdmmUpdate.Relaxed })
        {
            admm.WarmStart(earlier, repaired);
        }

        last = null;
        AwaitSlot();
    }

    private void OnSlot()
    {
        if (admm is null)
        {
            return;
        }

        if (repair is null && admm.Round < mostRounds && !admm.IsSettled)
        {
            Propose(admm);
        }
        else
        {
            EndRounds(admm.IsSettled);
            repair?.Tick();
            if (World.Radio.SharesChannel)
            {
                repair?.Remind();
            }

            SendWaves();
            SeekCycle();
        }

        if (repair is not { IsOver: true })
        {
            AwaitSlot();
        }
    }

    /// <summary>Each frame's proposals count by themselves, so a collision costs only those.</summary>
    private void Propose(Admm rounds)
    {
        var proposals = rounds.Step();
        var sending = new Pace(World).Sending;
        Exchange Holding(ImmutableArray<Proposal> some) => new(Briefing, rounds.Round, rounds.Unsettled, some);
        foreach (var exchange in World.Radio.InFrames(proposals, Holding))
        {
            link.Spread(this, sending, to: null, exchange, World.Radio.Range);
        }
    }

    private void EndRounds(bool settled)
    {
        if (role is null || admm is null || repair is not null)
        {
            return;
        }

        repair = new Repair(role, Problem, admm.Rate, admm.FlowAt);
        uncycledIn = 0;
        hasSettled = settled;
        flood.Send(this, new Halt(Briefing, settled), hops: 1);
        SendWaves();
    }

    private void OnSettle(Settle settle)
    {
        // It has overtaken the halt, so whether the rates had settled is for the sensor that began that to say.
        EndRounds(settled: true);
        if (role?.Ports[settle.Port] is { Kind: PortKind.Relay } relay)
        {
            link.Send(this, DeviceId.Sensor(relay.Next), settle with { Port = relay.NextPort });
            return;
        }

        repair?.Hear(settle.Port, settle.Wave, settle.Value);
        SendWaves();
    }

    private void SendWaves()
    {
        while (role is not null && admm is not null && repair is not null)
        {
            // The flows are fixed before any grant leaves, so nobody upstream counts on a sensor that went down undecided.
            if (!hasAgreed && repair.Rate is { } rate)
            {
                hasAgreed = true;
                Report(new Agreed(Briefing, rate, repair.Flows, admm.Round, hasSettled, admm.History));
                StartFlows(rate, repair.Flows);
            }

            if (!repair.Outbox.TryDequeue(out var item))
            {
                return;
            }

            var port = role.Ports[item.Port];
            if (port.Next == Id.Index)
            {
                repair.Hear(port.NextPort, item.Wave, item.Value);
            }
            else
            {
                link.Send(this, DeviceId.Sensor(port.Next), new Settle(Briefing, port.NextPort, item.Wave, item.Value));
            }
        }
    }

    private sealed record NextSlot(int Briefing) : Message;
}
