namespace EmsNav.Core.Wire;

/// <summary>Where the fields lie in the reply to a report, which the server sends once the records are on its disk.</summary>
internal static class Receipt
{
    /// <summary>The server's clock, in milliseconds since 1970.</summary>
    public const int TimeAt = Envelope.BodyAt;

    /// <summary>The number of the report's last record (0 if it had none), and how many records it had.</summary>
    public const int LastNumberAt = TimeAt + 8;
    public const int CountAt = LastNumberAt + 8;

    /// <summary><see cref="Orders"/> follow if they differ from those that the unit holds.</summary>
    public const int OrdersAt = CountAt + 1;
}
