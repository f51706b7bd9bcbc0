using EmsNav.Simulator.NanoClr;
using Mono.Cecil;

namespace EmsNav.Tests.Device;

public class DeviceAssemblyTests
{
    private static readonly DeviceAssembly Traps = DeviceAssembly.Embedded("EmsNav.DeviceTraps", typeof(DeviceAssemblyTests).Assembly);
    private static readonly Finding[] InTraps = DeviceRules.Check(Traps);

    public static TheoryData<Trap> CodeTraps => [.. Enum.GetValues<Trap>().Where(trap => trap != Trap.ForeignReference)];

    [Fact]
    public void The_code_for_the_unit_falls_into_no_trap()
    {
        Finding[] findings = DeviceRules.Check(DeviceAssembly.Core, DeviceAssembly.Unit);

        Assert.True(findings.Length == 0, "See docs/device.md for:\n" + string.Join('\n', findings.Select(
            finding => $"{finding.Trap} in {finding.Type}.{finding.Member}")));
    }

    [Theory]
    [MemberData(nameof(CodeTraps))]
    public void Every_bad_example_is_caught(Trap trap)
    {
        using var device = new DeviceModules([Traps]);
        string[] examples =
        [
            .. DeviceModules.MethodsOf(device.Modules[0])
                .Where(method => (method.DeclaringType.DeclaringType ?? method.DeclaringType).Name == trap.ToString())
                .Select(method => method.Name)
                .Where(name => name.StartsWith("Bad", StringComparison.Ordinal) || (trap == Trap.StaticOrder && name == ".cctor")),
        ];

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Contains(new Finding(trap, trap.ToString(), example), InTraps));
    }

    [Fact]
    public void A_static_read_through_a_call_is_caught() =>
        Assert.Contains(new Finding(Trap.StaticOrder, "StaticOrderThroughCall", ".cctor"), InTraps);

    [Fact]
    public void Good_look_alikes_pass() => Assert.DoesNotContain(InTraps, finding => finding.Type == "LookAlikes");

    [Fact]
    public void A_reference_is_foreign_unless_it_is_deployed_too()
    {
        using var writer = new AssemblyWriter("User");
        writer.Module.AssemblyReferences.Add(new AssemblyNameReference("System.Math", new Version(1, 5)));
        writer.Module.AssemblyReferences.Add(new AssemblyNameReference(Traps.Name, new Version(1, 0)));

        Assert.Equal(
            [new Finding(Trap.ForeignReference, "User", "System.Math")],
            DeviceRules.Check(writer.Finish(), Traps).Where(finding => finding.Trap == Trap.ForeignReference));
    }
}
