namespace EmsNav.Unit.Names;

/// <summary>UDP to the network's name servers. Any member but <see cref="Close"/> may throw, which counts as silence.</summary>
internal interface IDnsSocket
{
    /// <summary>Sends a query from a new port. Each attempt, counted from 0, goes to the next server in turn.</summary>
    void Send(byte[] query, int attempt);

    /// <summary>The next datagram from that server, or null if none comes in time. Other threads run meanwhile.</summary>
    byte[]? Receive(int waitMilliseconds);

    void Close();
}
