namespace EmsNav.Core.Wire;

/// <summary>Encrypts and authenticates one unit's messages, in both directions. The header stays readable.</summary>
internal sealed class Sealer
{
    /// <summary>Where a request's body must end, to leave room for sealing.</summary>
    public const int MaxRequestBodyEnd = Envelope.MaxRequestBytes - CbcHmac.MaxAddedBytes;

    private const int SealingPurpose = 1;
    private const int VectorPurpose = 2;

    private readonly ICryptography _cryptography;
    private readonly CbcHmac _construction;
    private readonly byte[] _vectorKey;

    public Sealer(ICryptography cryptography, byte[] unitKey)
    {
        _cryptography = cryptography;
        _construction = new CbcHmac(cryptography, Derive(unitKey, SealingPurpose));
        _vectorKey = Derive(unitKey, VectorPurpose);
    }

    /// <summary>Seals a header and a body in place, and returns the message's length.</summary>
    public int Seal(byte[] message, int bodyEnd)
    {
        // A board's random numbers need not be secret, so the vector is a keyed digest of the header, which never repeats.
        message[0] = Envelope.SealedVersion;
        return _construction.Seal(message, Envelope.BodyAt, bodyEnd, _cryptography.Hmac(_vectorKey, message, Envelope.BodyAt));
    }

    /// <summary>Puts the body back at <see cref="Envelope.BodyAt"/> and returns its end, or 0 if it is not genuine.</summary>
    public int Open(byte[] message, int count) => _construction.Open(message, Envelope.BodyAt, count);

    /// <summary>The same a part at a time, returning <see cref="CbcHmac.Unfinished"/> until the last.</summary>
    public int Open(byte[] message, int count, int maxBytes, ref int done) =>
        _construction.Open(message, Envelope.BodyAt, count, maxBytes, ref done);

    /// <summary>No message of version 1 is this short, so no signature on one gives a derived key away.</summary>
    private byte[] Derive(byte[] unitKey, int purpose)
    {
        byte[] label = new byte[2];
        label[0] = Envelope.SealedVersion;
        label[1] = (byte)purpose;
        return _cryptography.Hmac(unitKey, label, label.Length);
    }
}
