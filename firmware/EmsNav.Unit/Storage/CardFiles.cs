namespace EmsNav.Unit.Storage;

/// <summary>The names of the files on the card. docs/protocol.md describes each.</summary>
internal static class CardFiles
{
    public const string Settings = "unit.txt";
    public const string SpareSettings = "unit.bak";
    public const string RootCertificate = "ca.pem";
    public const string Words = "words.txt";
    public const string Voice = "voice.dat";
    public const string GraphA = "graph-a.blrn";
    public const string GraphB = "graph-b.blrn";
    public const string Slots = "slots.dat";
    public const string Queue = "avls.dat";
    public const string Orders = "standing.dat";
    public const string Jobs = "jobs.dat";
    public const string JobTextA = "job-a.dat";
    public const string JobTextB = "job-b.dat";
    public const string Hospitals = "hospital.dat";
    public const string BlackBox = "blackbox.dat";
    public const string Probe = "probe.dat";

    // Release 0.1.0 kept these. A unit takes over what they hold, and then erases them.
    public const string FirstOrders = "orders.dat";
    public const string FirstStatus = "status.dat";
    public const string FirstTrip = "trip.dat";
}
