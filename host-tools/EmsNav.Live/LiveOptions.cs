namespace EmsNav.Live;

/// <summary>How a live unit is to run.</summary>
/// <param name="CardFolder">A folder that <c>emsnav card</c> prepared.</param>
/// <param name="Receiver">A serial port, or a gpsd:// or tcp:// address.</param>
public sealed record LiveOptions(string CardFolder, string Receiver)
{
    /// <summary>Beside the fleet server's, so that both can be tried on one machine.</summary>
    public const int DefaultPort = 5090;

    /// <summary>Where the page is served, separated by semicolons. By default, on loopback.</summary>
    public string? Urls { get; init; }
    public string? CertificatePath { get; init; }
    public string? CertificateKeyPath { get; init; }
    public string? CertificatePassword { get; init; }

    /// <summary>Whether the page needs its key even on loopback. Anywhere else it always does.</summary>
    public bool RequiresKey { get; init; }

    /// <summary>Where news of the receiver and any faults go.</summary>
    public TextWriter Log { get; init; } = TextWriter.Null;
}
