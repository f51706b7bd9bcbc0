using System;

namespace EmsNav.Core.Wire;

/// <summary>
/// AES_128_CBC_HMAC_SHA_256, the authenticated encryption of RFC 7518, section 5.2.3, done in place. A sealed buffer holds the
/// associated data, the initialisation vector, the ciphertext and the tag, in that order.
/// </summary>
internal sealed class CbcHmac
{
    public const int BlockBytes = 16;

    /// <summary>The most that sealing adds: the vector, a block of padding and the tag.</summary>
    public const int MaxAddedBytes = 3 * BlockBytes;

    /// <summary>In place of the end of a plain text, part of which has yet to be decrypted.</summary>
    public const int Unfinished = -1;

    private const int LengthBytes = 8;

    private readonly ICryptography _cryptography;
    private readonly byte[] _macKey = new byte[BlockBytes];
    private readonly byte[] _cipherKey = new byte[BlockBytes];
    private readonly byte[] _vector = new byte[BlockBytes];

    /// <summary>The key has 32 bytes.</summary>
    public CbcHmac(ICryptography cryptography, byte[] key)
    {
        _cryptography = cryptography;
        Array.Copy(key, 0, _macKey, 0, BlockBytes);
        Array.Copy(key, BlockBytes, _cipherKey, 0, BlockBytes);
    }

    /// <summary>
    /// Encrypts the bytes between two places, with those before them as associated data, and returns the sealed length.
    /// The first 16 bytes of the vector must be ones that no stranger can foresee.
    /// </summary>
    public int Seal(byte[] buffer, int start, int end, byte[] vector)
    {
        int textAt = start + BlockBytes;
        int padding = BlockBytes - ((end - start) % BlockBytes);
        int tagAt = end + BlockBytes + padding;
        Array.Copy(buffer, start, buffer, textAt, end - start);
        for (int at = tagAt - padding; at < tagAt; at++)
        {
            buffer[at] = (byte)padding;
        }

        Array.Copy(vector, 0, _vector, 0, BlockBytes);
        Array.Copy(vector, 0, buffer, start, BlockBytes);
        _cryptography.EncryptCbc(_cipherKey, _vector, buffer, textAt, tagAt - textAt);
        Array.Copy(Authenticate(buffer, start, tagAt), 0, buffer, tagAt, BlockBytes);
        return tagAt + BlockBytes;
    }

    /// <summary>Puts the plain text back at its start and returns where it ends, or 0 if the bytes are not genuine.</summary>
    public int Open(byte[] buffer, int start, int count)
    {
        int done = 0;
        return Open(buffer, start, count, count, ref done);
    }

    /// <summary>
    /// The same, decrypting at most so many more bytes, in whole blocks. The count of those done must be 0 at the first call.
    /// </summary>
    public int Open(byte[] buffer, int start, int count, int maxBytes, ref int done)
    {
        int textAt = start + BlockBytes;
        int tagAt = count - BlockBytes;
        if (tagAt <= textAt || (tagAt - textAt) % BlockBytes != 0 || (done == 0 && !IsGenuine(buffer, start, tagAt)))
        {
            return 0;
        }

        // From the end backwards, so that each part's vector, which is the block before it, is still there.
        int to = tagAt - done, from = to - textAt > maxBytes ? to - maxBytes : textAt;
        Array.Copy(buffer, from - BlockBytes, _vector, 0, BlockBytes);
        _cryptography.DecryptCbc(_cipherKey, _vector, buffer, from, to - from);
        done += to - from;
        if (from > textAt)
        {
            return Unfinished;
        }

        int padding = buffer[tagAt - 1];
        if (padding < 1 || padding > BlockBytes)
        {
            return 0;
        }

        int end = tagAt - padding - BlockBytes;
        Array.Copy(buffer, textAt, buffer, start, end - start);
        Array.Clear(buffer, end, count - end);
        return end;
    }

    /// <summary>The tag is checked before anything is decrypted, in a time that does not depend on where it differs.</summary>
    private bool IsGenuine(byte[] buffer, int start, int tagAt)
    {
        long first = BitConverter.ToInt64(buffer, tagAt);
        long second = BitConverter.ToInt64(buffer, tagAt + 8);
        byte[] tag = Authenticate(buffer, start, tagAt);
        return ((first ^ BitConverter.ToInt64(tag, 0)) | (second ^ BitConverter.ToInt64(tag, 8))) == 0;
    }

    /// <summary>The input ends with the length in bits of the associated data, which borrows the place of the tag.</summary>
    private byte[] Authenticate(byte[] buffer, int associatedBytes, int tagAt)
    {
        Array.Clear(buffer, tagAt, LengthBytes);
        buffer[tagAt + LengthBytes - 2] = (byte)(associatedBytes >> 5);
        buffer[tagAt + LengthBytes - 1] = (byte)(associatedBytes << 3);
        return _cryptography.Hmac(_macKey, buffer, tagAt + LengthBytes);
    }
}
