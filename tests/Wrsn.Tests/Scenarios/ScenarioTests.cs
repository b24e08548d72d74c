using System.Text;
using Wrsn.Actors.Scenarios;
using Wrsn.Actors.Scenarios.Yaml;

namespace Wrsn.Tests.Scenarios;

public class ScenarioTests
{
    [Theory]
    [InlineData("2500 mAh at 3 V", 27_000)]
    [InlineData("2.5Ah @ 1.2V", 10_800)]
    public void A_battery_can_be_a_charge_with_its_voltage(string battery, double joules)
    {
        Assert.Equal(joules, Scenario.Load("beacon", $"sensors.battery={battery}").World.Sensors.Battery, 1e-9);
        var bare = Assert.Throws<InputException>(() => Scenario.Load("beacon", "sensors.battery=2500 mAh"));
        Assert.Contains("needs its voltage; write it like 2500 mAh at 3 V", bare.Message);
    }

    [Theory]
    [InlineData("50 nJ/bit", Unit.JoulesPerBit, 50e-9)]
    [InlineData("0.24 mJ/kbit", Unit.JoulesPerBit, 2.4e-7)]
    [InlineData("10 pJ/bit/m²", Unit.JoulesPerBitPerSquareMetre, 1e-11)]
    [InlineData("2 mWh", Unit.Joules, 7.2)]
    [InlineData("3.6 km/h", Unit.MetresPerSecond, 1)]
    [InlineData("1 J/min", Unit.Watts, 1.0 / 60)]
    [InlineData("2 kB", Unit.Bits, 16_000)]
    [InlineData("250kbps", Unit.BitsPerSecond, 250_000)]
    [InlineData("4 cm2", Unit.SquareMetres, 4e-4)]
    [InlineData("100 ft", Unit.Metres, 30.48)]
    [InlineData("30 %", Unit.Share, 0.3)]
    [InlineData("1.5e3", Unit.Metres, 1500)]
    public void A_quantity_is_converted_to_SI(string text, Unit unit, double value) => Assert.Equal(value, Quantity.Parse(text, unit), value * 1e-12);

    [Fact]
    public void A_long_time_keeps_its_nanoseconds() => Assert.Equal(31_536_000_000_000_001, Quantity.ParseTime("31536000.000000001 s").Nanoseconds);

    [Fact]
    public void The_file_goes_over_the_preset_and_each_override_over_the_file()
    {
        var world = Scenario.Parse("protocol: ames\nvehicles: {count: 3, speed: 2}\nseed: 5").With("vehicles.count=4", "vehicles={count: 6}", "seed=9007199254740993").World;
        Assert.Equal((6, 2, 50, 9_007_199_254_740_993), (world.Vehicles.Count, world.Vehicles.Speed, world.Vehicles.MoveCost, world.Seed));
    }

    [Fact]
    public void One_way_to_place_sensors_replaces_another_and_the_field_follows()
    {
        var world = Scenario.Load("ames", "sensors.grid={side: 3, spacing: 5 m}").World;
        Assert.Equal((9, new Area { Width = 10, Height = 10 }), (world.SensorCount, world.Field));
        Assert.Equal(7, Scenario.Load("beacon", "sensors.count=7").World.SensorCount);
    }

    [Fact]
    public void An_override_reaches_into_a_list_and_a_list_replaces_a_list()
    {
        var scenario = Scenario.Parse("protocol: beacon\nfaults: [{loss: 10 %}, {delay: 1 s}]");
        Assert.Equal([0.5, null], scenario.With("faults.0.loss=50 %").Settings.Faults.Select(fault => fault.Loss));
        Assert.Equal(0.2, Assert.Single(scenario.With("faults=[{duplicate: 0.2}]").Settings.Faults).Duplicate);
    }

    [Fact]
    public void A_path_is_relative_to_the_scenario_that_names_it()
    {
        using var scratch = new Scratch();
        scratch.Write("data/motes.csv", "x,y\n1,2");
        Assert.Equal(1, Scenario.Load(scratch.Write("runs/a.yaml", "protocol: beacon\nsensors: {file: ../data/motes.csv}")).World.SensorCount);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("iso-8859-1")]
    public void A_scenario_reads_the_same_in_any_encoding(string name)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch.PathOf("a.yaml"), "# Größe\r\nprotocol: beacon\rsensors:\u00A0{drain: 5 µW}\n", Encoding.GetEncoding(name));
        Assert.Equal(5e-6, Scenario.Load(scratch.PathOf("a.yaml")).World.DrainOf(0));
    }

    [Theory]
    [MemberData(nameof(Lab.Protocols), MemberType = typeof(Lab))]
    public void A_printed_scenario_reads_back_as_itself(string protocol)
    {
        var scenario = Lab.Small(protocol, "faults=[{loss: 0.1, area: {width: 3}}]");
        var again = Scenario.Unpack(scenario.Pack());
        Assert.Equal(scenario.Pack().Yaml, again.Pack().Yaml);
        Assert.Equal(scenario.World.Layout.Positions.ToArray(), again.World.Layout.Positions);
        Assert.Equal(scenario.Notices.ToArray(), again.Notices);
    }

    [Theory]
    [InlineData("sensors: {cuont: 5}", "sensors.cuont: unknown key; did you mean 'count'?")]
    [InlineData("radio: {range: 40 s}", "radio.range: 's' is not a unit of this quantity")]
    [InlineData("radio: {range: -1}", "radio.range: must be above zero, not -1")]
    [InlineData("radio: {range: .nan}", "radio.range: '.nan' is not a number")]
    [InlineData("radio: {range: 1e999}", "radio.range: '1e999' is too large")]
    [InlineData("radio: {range: '1,5'}", "radio.range: '1,5' has a comma")]
    [InlineData("radio: {range: 1,5}", "radio.5: unknown key; if it is the end of a number, write a decimal point")]
    [InlineData("radio: {range: [1]}", "radio.range: expected a single value")]
    [InlineData("radio: {model: disk}", "radio.model: unknown value 'disk'; did you mean 'disc'?")]
    [InlineData("radio: 40", "radio: expected keys and values")]
    [InlineData("field: {width: -5 m}", "field.width: must be at least 0 m")]
    [InlineData("sensors: {count: 2.5}", "sensors.count: must be a whole number")]
    [InlineData("sensors: {count: 1e9}", "sensors.count: must be at most 16000000")]
    [InlineData("sensors: {count: 5, grid: {side: 2}}", "sensors.grid: give only one of count, file and grid")]
    [InlineData("sensors: {initial: [1, 0.5]}", "sensors.initial: a range is [least, most]")]
    [InlineData("sensors: {initial: 50}", "sensors.initial: must be at most 1, which is 100 %")]
    [InlineData("sensors: {cutoff: 2 kJ}", "sensors.cutoff: must be below the battery's capacity")]
    [InlineData("sensors: {file: absent.csv}", "sensors.file: there is no file absent.csv")]
    [InlineData("sensors: {columns: [x, hight]}", "sensors.columns: a column cannot hold 'hight'")]
    [InlineData("sensors: {count: 1, count: 2}", "sensors.count: this key is given twice")]
    [InlineData("sink: {at: [1, 2, 3]}", "sink.at: expected a position with two coordinates")]
    [InlineData("duration: 100 years", "duration: '100 years' is longer than the limit")]
    [InlineData("harvest: {day: {sunset: 1 h}}", "harvest.day.sunset: must be after sunrise")]
    [InlineData("seed: *a", "seed: the alias *a has no anchor")]
    [InlineData("\tseed: 1", "not valid YAML")]
    [InlineData("faults: [{at: 1 s}]", "faults.0: a fault needs exactly one of")]
    [InlineData("faults: [{loss: 0.1, delay: 1 s}]", "faults.0: a fault needs exactly one of")]
    [InlineData("faults: [{loss: 0.1, restart: 1 s}]", "faults.0.restart: does not go with loss")]
    [InlineData("faults: [{loss: 0.1, type: Nonesuch}]", "faults.0.type: ames has no message 'Nonesuch'")]
    [InlineData("faults: [{loss: 0.1, link: sensor-1}]", "faults.0.link: expected two devices")]
    [InlineData("faults: [{loss: 0}, {crash: vehicle-10}]", "faults.1.crash: there is no device 'vehicle-10'")]
    [InlineData("faults: [{crash: sensor-1, at: 5 s, restart: 5 s}]", "faults.0.restart: must be after the fault's start")]
    [InlineData("faults: [{pause: sensor-1}]", "faults.0: a pause needs until")]
    [InlineData("faults: [{breakdown: sensor-1}]", "faults.0.breakdown: only vehicles break down")]
    public void A_mistake_is_refused_with_its_file_line_and_key(string line, string message) =>
        Assert.StartsWith($"scenario:3: {message}", Refusal(() => Scenario.Parse($"protocol: {{name: ames}}\n\n{line}")));

    [Theory]
    [InlineData("seed", "--set: seed: expected KEY=VALUE")]
    [InlineData("radio.rnage=1", "--set radio.rnage: radio.rnage: unknown key; did you mean 'range'?")]
    [InlineData("protocol.name=amse", "--set protocol.name: protocol.name: unknown protocol 'amse'; did you mean 'ames'?")]
    [InlineData("vehicles.count=1", "--set vehicles.count: vehicles.count: beacon has no vehicles")]
    [InlineData("faults.0.loss=1", "--set faults.0.loss: faults.0: there is no such item to change")]
    public void A_mistake_in_an_override_names_the_override(string assignment, string message) => Assert.StartsWith(message, Refusal(() => Scenario.Load("beacon", assignment)));

    [Fact]
    public void A_fault_may_name_a_sensor_by_its_label() =>
        Assert.Equal(DeviceId.Sensor(1), Assert.Single(Files.Given.Positions("id,x,y\ngate,0,0\nwell,1,1", "faults=[{crash: well}]").Faults[0].Devices.Ids));

    [Fact]
    public void A_merge_key_copies_what_the_mapping_does_not_set()
    {
        var faults = Scenario.Parse("protocol: beacon\nfaults:\n- &a {loss: 0.1, at: 1 s}\n- {at: 2 s, <<: *a}").Settings.Faults;
        Assert.Equal((0.1, 2), (faults[1].Loss, faults[1].At.Seconds));
    }

    [Fact]
    public void Aliases_that_multiply_are_refused_before_they_are_expanded()
    {
        var levels = Enumerable.Range(1, 12).Select(level => $"k{level}: &a{level} [{string.Join(", ", Enumerable.Repeat($"*a{level - 1}", 10))}]");
        Assert.Contains("limit of 5000000 values", Refusal(() => Scenario.Parse($"k0: &a0 x\n{string.Join("\n", levels)}")));
    }

    [Fact]
    public void Aliases_cannot_nest_values_past_the_limit()
    {
        var levels = Enumerable.Range(1, 40).Select(level => $"k{level}: &a{level} {{k: *a{level - 1}}}");
        Assert.Contains("nested deeper than the limit", Refusal(() => Scenario.Parse($"k0: &a0 x\n{string.Join("\n", levels)}")));
        Assert.Contains("nested deeper than the limit", Refusal(() => Scenario.Load("beacon", $"{string.Join(".", Enumerable.Repeat("a", 40))}=1")));
    }

    [Fact]
    public void Too_many_links_are_refused_but_as_many_sensors_far_apart_are_not()
    {
        Assert.Contains("radio.range: the sensors would have about 1.6e9 links", Refusal(() => Scenario.Load("beacon", "sensors.grid={side: 200, spacing: 1 mm}")));
        Assert.Equal(40_000, Scenario.Load("beacon", "sensors.grid={side: 200, spacing: 10 m}").World.SensorCount);
    }

    [Fact]
    public void A_file_past_the_size_limit_is_refused_unread()
    {
        using var scratch = new Scratch();
        using (var sparse = File.Create(scratch.PathOf("huge.yaml")))
        {
            sparse.SetLength(Limits.FileBytes + 1L);
        }

        Assert.Contains("larger than the limit of 256 MB", Refusal(() => Scenario.Load(scratch.PathOf("huge.yaml"))));
    }

    [Fact]
    public void A_layout_that_cannot_be_connected_is_given_up() => Assert.Contains(
        "sensors.connected: none of", Refusal(() => Scenario.Load("beacon", "sensors={count: 3, connected: true}", "radio.range=1 mm")));

    private static string Refusal(Func<Scenario> load) => Files.Given.Refusal(load);
}
