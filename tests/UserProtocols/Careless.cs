using Wrsn.Actors.Devices;
using Wrsn.Actors.Model;

namespace UserProtocols;

public sealed record Wake(int Number = 0) : Message;

public sealed record CarelessSettings : ProtocolSettings
{
    [Setting("Whether to ask for the battery in a constructor, rather than loop.")]
    public bool TooEarly { get; init; }
}

public sealed class Careless : Protocol<CarelessSettings>
{
    public override string Name => "careless";

    protected override Sensor<CarelessSettings> NewSensor(CarelessSettings settings) => new CarelessSensor(settings.TooEarly);

    private sealed class CarelessSensor : Sensor<CarelessSettings>
    {
        private readonly double initial;

        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
        public CarelessSensor(bool tooEarly) => initial = tooEarly ? Energy : 0;

        protected override void OnStart() => After(Time.FromSeconds(2), new Wake());

        protected override void OnMessage(Message message)
        {
            while (Energy > initial)
            {
                Thread.Sleep(10);
            }
        }
    }
}
