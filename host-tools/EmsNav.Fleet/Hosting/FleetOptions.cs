using EmsNav.Fleet.Crews;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Hospitals;
using EmsNav.Fleet.Web;
using EmsNav.Roads.Graphs;

namespace EmsNav.Fleet.Hosting;

/// <summary>How a fleet server is to run.</summary>
public sealed record FleetOptions(string DataFolder)
{
    public const int DefaultTargetSeconds = 8 * 60;

    /// <summary>The graph that the console draws and ranks units on. Units' graphs are published apart from it.</summary>
    public GraphFile? Graph { get; init; }

    /// <summary>
    /// Where to listen, separated by semicolons; port 0 takes any that is free. By default, port 5080 of loopback.
    /// </summary>
    public string? Urls { get; init; }

    /// <summary>A PKCS #12 file, or a PEM file with the certificate and any intermediates.</summary>
    public string? CertificatePath { get; init; }

    /// <summary>The PEM private key, if it is not in the certificate's file.</summary>
    public string? CertificateKeyPath { get; init; }
    public string? CertificatePassword { get; init; }

    /// <summary>The response time for cover, and for an incident with no category.</summary>
    public int TargetSeconds { get; init; } = DefaultTargetSeconds;
    public Categories Categories { get; init; } = Categories.Default;

    /// <summary>Whether the console shows miles, yards and mph, as a unit does by default, or else metric units.</summary>
    public bool UsesMiles { get; init; } = true;

    /// <summary>What a crew may answer to a message that brings no answers of its own.</summary>
    public IReadOnlyList<string> Answers { get; init; } = AnswerList.Default;

    /// <summary>Null for the graph's.</summary>
    public OwnHospitals? Hospitals { get; init; }

    /// <summary>Whether the OSRM services answer without a token, for clients that cannot send one.</summary>
    public bool IsRoutingOpen { get; init; }

    /// <summary>Simulated units for the console to show.</summary>
    public ISimulation? Simulation { get; init; }
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Where warnings and errors go.</summary>
    public TextWriter Log { get; init; } = TextWriter.Null;
}
