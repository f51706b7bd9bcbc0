using System;
using System.IO;
using EmsNav.Core.Graph;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Storage;

namespace EmsNav.Board.Cards;

/// <summary>The SD card. The slot has no switch, so any failure unmounts it, and a later call mounts whatever is there.</summary>
/// <remarks>
/// A file is made only once its absence is proved, since making one that is there would empty it. A read that finds no file
/// is passed on as it is, and Unit's <see cref="CheckedCard"/> puts it to the same proof.
/// </remarks>
internal sealed class Card(IVolume volume, IClock clock) : ICard
{
    /// <summary>Looking for a card that is not there stops every thread, so it is not done at each call.</summary>
    private const int MountPauseMilliseconds = 4000;

    private GraphStream? _graph;
    private bool _isMounted;
    private long _mountAt;

    /// <summary>
    /// For use at boot: mounts the card now, however lately that failed, and sees that it has its probe, the file that is opened
    /// when the card is in doubt. Never throws.
    /// </summary>
    public bool TryMount()
    {
        try
        {
            _mountAt = 0;
            byte[] probe = new byte[1];
            if (Read(CardFiles.Probe, 0, probe, 1) == 0)
            {
                Write(CardFiles.Probe, 0, probe, 1);
            }
        }
        catch (Exception)
        {
            // The caller may try again.
        }

        return _isMounted;
    }

    public int Read(string name, long offset, byte[] buffer, int count)
    {
        try
        {
            using Stream? file = OpenToRead(name);

            // The driver opens every file for writing, so a seek past the end would lengthen it.
            long left = file == null ? 0 : file.Length - offset;
            if (left <= 0)
            {
                return 0;
            }

            // A read that fails part of the way stops short without an error.
            count = left < count ? (int)left : count;
            file!.Position = offset;
            return file.Read(buffer, 0, count) == count ? count : throw new IOException();
        }
        catch (Exception)
        {
            Unmount();
            throw;
        }
    }

    public void Write(string name, long offset, byte[] buffer, int count)
    {
        try
        {
            using Stream file = Mounted().Open(name, isForWriting: true)
                ?? (IsAbsent(name) ? volume.Create(name) : throw new IOException());

            // On a full card the driver stops short without an error.
            if (file.Seek(offset, SeekOrigin.Begin) != offset)
            {
                throw new IOException();
            }

            file.Write(buffer, 0, count);
        }
        catch (Exception)
        {
            Unmount();
            throw;
        }
    }

    public void Delete(string name)
    {
        try
        {
            // The driver says nothing if it fails to find the file.
            Mounted().Delete(name);
            if (!IsAbsent(name))
            {
                throw new IOException();
            }
        }
        catch (Exception)
        {
            Unmount();
            throw;
        }
    }

    public IGraphSource? OpenGraph(string name)
    {
        try
        {
            _graph?.Close();
            _graph = null;
            Stream? file = OpenToRead(name);
            if (file != null)
            {
                // It is kept before it is measured, so that a failure closes it.
                _graph = new GraphStream(this, volume, name, file);
                _graph.Length = file.Length;
            }

            return _graph;
        }
        catch (Exception)
        {
            Unmount();
            throw;
        }
    }

    /// <summary>Null if the file is not found.</summary>
    public Stream? OpenToRead(string name) => Mounted().Open(name, isForWriting: false);

    /// <summary>Lets go of the card after a failure. Never throws.</summary>
    public void Unmount()
    {
        _graph?.Close();
        try
        {
            if (_isMounted)
            {
                _isMounted = false;
                volume.Unmount();
            }
        }
        catch (Exception)
        {
            // Mounting clears up after a card that has gone.
        }
    }

    /// <summary>Looks for a file straight after the card has shown that it can find another. Throws if it cannot.</summary>
    private bool IsAbsent(string name)
    {
        bool isWorking = name == CardFiles.Probe || volume.Has(CardFiles.Probe) || volume.Has(CardFiles.Settings) || MakeProbe();
        return isWorking ? !volume.Has(name) : throw new IOException();
    }

    private bool MakeProbe()
    {
        Write(CardFiles.Probe, 0, new byte[1], 1);
        return volume.Has(CardFiles.Probe);
    }

    private IVolume Mounted()
    {
        if (!_isMounted)
        {
            if (clock.UptimeMilliseconds < _mountAt)
            {
                throw new IOException();
            }

            _mountAt = clock.UptimeMilliseconds + MountPauseMilliseconds;
            volume.Mount();
            _isMounted = true;
            _mountAt = 0;
        }

        return volume;
    }
}
