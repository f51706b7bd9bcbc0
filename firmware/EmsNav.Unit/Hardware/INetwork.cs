namespace EmsNav.Unit.Hardware;

/// <summary>One HTTP exchange at a time. Neither member blocks or throws: the board does the waiting on another thread.</summary>
/// <remarks>
/// Nothing depends on headers or redirects, which modems hide. The board's timeouts cover neither DNS nor connecting, so the
/// caller keeps its own and may start again while an exchange hangs. For https the certificate must be checked.
/// </remarks>
public interface INetwork
{
    /// <summary>
    /// Starts a POST of a copy of the buffer's first bytes (under 4,096, maybe none) as application/octet-stream.
    /// Any exchange still under way is abandoned.
    /// </summary>
    void Post(string url, byte[] body, int count);

    /// <summary>
    /// Returns 0 while the exchange is under way, -1 if it failed, or else the HTTP status, with the reply's body copied into
    /// the buffer. A body too long for the buffer is a failure. Not called again until the next <see cref="Post"/>.
    /// </summary>
    int Poll(byte[] reply, out int count);
}
