using System;
using System.IO;
using EmsNav.Core.Graph;
using EmsNav.Unit.Hardware;
using nanoFramework.System.IO.FileSystem;

namespace EmsNav.Board;

/// <summary>The SD card. The slot has no switch, so any failure unmounts it, and a later call mounts whatever is there.</summary>
internal sealed class Card : ICard
{
    /// <summary>Looking for a card that is not there stops every thread, so it is not done at each call.</summary>
    private const int MountPauseMilliseconds = 4000;

    private readonly SDCard _slot = new(new SDCardSpiParameters { spiBus = 1, chipSelectPin = Pins.CardSelect });
    private GraphStream? _graph;
    private bool _isMounted;
    private long _mountAt;

    public int Read(string name, long offset, byte[] buffer, int count)
    {
        try
        {
            using FileStream? file = OpenToRead(name);

            // The driver opens every file for writing, so a seek past the end would lengthen it.
            if (file == null || offset >= file.Length)
            {
                return 0;
            }

            file.Position = offset;
            return file.Read(buffer, 0, count);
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
            using var file = new FileStream(PathOf(name), FileMode.OpenOrCreate, FileAccess.ReadWrite);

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
            File.Delete(PathOf(name));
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
            FileStream? file = OpenToRead(name);
            return _graph = file == null ? null : new GraphStream(this, name, file);
        }
        catch (Exception)
        {
            Unmount();
            throw;
        }
    }

    /// <summary>Null if there is no such file.</summary>
    public FileStream? OpenToRead(string name)
    {
        try
        {
            // File.Exists would also say no for a card that has been pulled out.
            return new FileStream(PathOf(name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (IOException error) when (error.ErrorCode == IOException.IOExceptionErrorCode.FileNotFound)
        {
            return null;
        }
    }

    /// <summary>Lets go of the card after a failure. Never throws.</summary>
    public void Unmount()
    {
        _graph?.Close();
        try
        {
            if (_isMounted)
            {
                _isMounted = false;
                _slot.Unmount();
            }
        }
        catch (Exception)
        {
            // Mounting clears up after a card that has gone.
        }
    }

    private string PathOf(string name)
    {
        if (!_isMounted)
        {
            if (Environment.TickCount64 < _mountAt)
            {
                throw new IOException();
            }

            _mountAt = Environment.TickCount64 + MountPauseMilliseconds;
            _slot.Mount();
            _isMounted = true;
            _mountAt = 0;
        }

        return "D:\\" + name;
    }
}
