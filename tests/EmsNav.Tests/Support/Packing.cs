using System.IO.Compression;

namespace EmsNav.Tests.Support;

internal static class Packing
{
    public static byte[] Gzip(byte[] bytes) => Through(stream => new GZipStream(stream, CompressionLevel.Optimal), bytes);

    public static byte[] Through(Func<Stream, Stream> packer, byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (Stream stream = packer(packed))
        {
            stream.Write(bytes);
        }

        return packed.ToArray();
    }
}
