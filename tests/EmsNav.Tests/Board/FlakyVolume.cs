using EmsNav.Board.Cards;
using EmsNav.Simulator.Driving;

namespace EmsNav.Tests.Board;

/// <summary>A model of the board's file driver over a card in memory, whose every access can be made to fail.</summary>
internal sealed class FlakyVolume(MemoryCard card) : IVolume
{
    /// <summary>Is asked at each access to the card.</summary>
    public Func<Access, string, bool> Fails { get; set; } = (_, _) => false;
    public int Mounts { get; private set; }

    public enum Access
    {
        Mount,
        Look,

        /// <summary>The look by which an opening decides whether to make the file anew.</summary>
        SecondLook,
        Open,
        Transfer,
    }

    public void Mount()
    {
        Mounts++;
        Require(Access.Mount, "");
    }

    public void Unmount()
    {
    }

    public bool Has(string name) => Finds(Access.Look, name);

    public Stream Open(string name, bool isForWriting) => Has(name) ? OpenNatively(name) : null;

    public Stream Create(string name) => Has(name) ? throw new IOException() : OpenNatively(name);

    public void Delete(string name)
    {
        if (Has(name))
        {
            Require(Access.Transfer, name);
            card.Delete(name);
        }
    }

    public int Crc32(byte[] buffer, int offset, int count) =>
        (int)System.IO.Hashing.Crc32.HashToUInt32(buffer.AsSpan(offset, count));

    private bool Finds(Access access, string name) => !Fails(access, name) && card.OpenGraph(name) != null;

    private void Require(Access access, string name)
    {
        if (Fails(access, name))
        {
            throw new IOException();
        }
    }

    private OpenFile OpenNatively(string name)
    {
        bool isThere = Finds(Access.SecondLook, name);
        Require(Access.Open, name);
        if (!isThere)
        {
            card.Put(name, []);
        }

        return new OpenFile(this, card, name);
    }

    private sealed class OpenFile(FlakyVolume volume, MemoryCard card, string name) : Stream
    {
        public override bool CanRead => true;
        public override bool CanSeek => true;
        public override bool CanWrite => true;
        public override long Length => card.OpenGraph(name).Length;
        public override long Position { get; set; }

        /// <summary>A read that fails gives what it had so far, with no error.</summary>
        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = card.Read(name, Position, buffer, volume.Fails(Access.Transfer, name) ? count / 2 : count);
            Position += read;
            return read;
        }

        public override void Write(byte[] buffer, int offset, int count)
        {
            volume.Require(Access.Transfer, name);
            card.Write(name, Position, buffer, count);
        }

        public override long Seek(long offset, SeekOrigin origin) =>
            Position = offset + (origin == SeekOrigin.Current ? Position : 0);

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Flush()
        {
        }
    }
}
