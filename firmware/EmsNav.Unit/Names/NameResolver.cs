using System;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Names;

/// <summary>Finds and remembers the server's address. It waits, so it is for the exchanges' threads, one at a time.</summary>
/// <remarks>
/// The platform's own look-up stops every thread, for as long as 20 s when there is no coverage. Waiting for a datagram does not.
/// </remarks>
internal sealed class NameResolver(IDnsSocket socket, IClock clock, IDigests digests)
{
    /// <summary>Each attempt waits twice as long as the one before.</summary>
    private const int FirstWaitMilliseconds = 1000;
    private const int Attempts = 3;

    /// <summary>With an old address to fall back on, a message is held up for less than the uplink's shortest timeout.</summary>
    private const int AttemptsToRenew = 2;

    /// <summary>The least keeps look-ups out of most exchanges. The most bounds the harm of a wrong answer.</summary>
    private const int MinLifeSeconds = 30;
    private const int MaxLifeSeconds = 600;

    private string? _host;
    private byte[]? _address;
    private long _expiresAt;

    /// <summary>
    /// The four bytes of a host's address, or null. An address that cannot be renewed stays in use, whatever the reason: a
    /// router with no coverage may say that the name does not exist. Throws only if the text cannot be a name.
    /// </summary>
    public byte[]? Resolve(string host)
    {
        _address = host == _host ? _address : null;
        _host = host;
        if (_address == null || clock.UptimeMilliseconds >= _expiresAt)
        {
            var lookup = new DnsLookup(host);
            int attempts = _address == null ? Attempts : AttemptsToRenew;
            for (int attempt = 0; attempt < attempts && lookup.Address == null;)
            {
                // An alias with no address is progress, and its name is asked for next.
                int aliases = lookup.Aliases;
                Ask(lookup, attempt);
                attempt += lookup.Aliases == aliases ? 1 : 0;
            }

            int life = lookup.Address == null || lookup.LifeSeconds < MinLifeSeconds ? MinLifeSeconds : lookup.LifeSeconds;
            _expiresAt = clock.UptimeMilliseconds + (1000 * (life < MaxLifeSeconds ? life : MaxLifeSeconds));
            _address = lookup.Address ?? _address;
        }

        return _address;
    }

    private void Ask(DnsLookup lookup, int attempt)
    {
        try
        {
            int wait = FirstWaitMilliseconds << attempt;
            long endsAt = clock.UptimeMilliseconds + wait;
            socket.Send(lookup.NewQuery(digests), attempt);
            while (wait > 0 && socket.Receive(wait) is byte[] datagram && !lookup.Read(datagram))
            {
                wait = (int)(endsAt - clock.UptimeMilliseconds);
            }
        }
        catch (Exception)
        {
            // The network is down, or nothing listens at that server.
        }

        socket.Close();
    }
}
