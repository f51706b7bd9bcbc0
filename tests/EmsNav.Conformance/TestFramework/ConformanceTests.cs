using System;
using System.Reflection;
using EmsNav.Conformance.Cases;
using nanoFramework.TestFramework;

namespace EmsNav.Conformance.TestFramework;

/// <summary>The suite under nanoFramework.TestFramework: a test for each area.</summary>
[TestClass]
public class ConformanceTests
{
    [TestMethod]
    public void Nmea() => Run(typeof(NmeaCases));

    [TestMethod]
    public void Graph() => Run(typeof(GraphCases));

    [TestMethod]
    public void Snapping() => Run(typeof(SnappingCases));

    [TestMethod]
    public void Routing() => Run(typeof(RoutingCases));

    [TestMethod]
    public void Guidance() => Run(typeof(GuidanceCases));

    [TestMethod]
    public void Wire() => Run(typeof(WireCases));

    [TestMethod]
    public void Drive() => Run(typeof(DriveCases));

    [TestMethod]
    public void Jobs() => Run(typeof(JobCases));

    [TestMethod]
    public void Names() => Run(typeof(NameCases));

    [TestMethod]
    public void Speech() => Run(typeof(SpeechCases));

    private static void Run(Type area)
    {
        foreach (MethodInfo method in Suite.CasesOf(area))
        {
            string? failure = Suite.Run(method, CompiledTown.Bytes());
            Assert.IsTrue(failure == null, method.Name + ": " + failure);
        }
    }
}
