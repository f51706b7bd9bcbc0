using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Wire;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Storage;

namespace EmsNav.Unit.Uplink;

/// <summary>Which of the card's two graph files is in use, and what the spare holds. Switching is one crash-safe save.</summary>
/// <remarks>Every change starts by loading the state again, since the card may have been swapped.</remarks>
internal sealed class GraphSlots
{
    private const int SpareIdAt = 0;
    private const int SpareChunksAt = 4;
    private const int RefusedOfferAt = 8;
    private const int TrialOfferAt = 12;
    private const int TrialsAt = 16;
    private const int SpareWholeAt = 17;
    private const int ActiveAt = 18;
    private const int StateBytes = 19;

    /// <summary>A new graph that has had this many more chances and not opened is taken to hang or overwhelm the unit.</summary>
    private const int MaxTrials = 3;

    private readonly ICard _card;
    private readonly RecordFile _file;
    private readonly string[] _names = [CardFiles.GraphA, CardFiles.GraphB];
    private int _active;

    // While the graph in use has yet to open: how often it has been tried, and the offer that brought it.
    private int _trials;
    private int _trialOffer;

    public GraphSlots(ICard card, IDigests digests)
    {
        _card = card;
        _file = new RecordFile(card, digests, CardFiles.Slots, StateBytes);
        CountTrial();
        ActiveId = IdOf(ActiveFile);
    }

    public string ActiveFile => _names[_active];
    public string SpareFile => _names[1 - _active];
    public int Revision;

    /// <summary>
    /// From the file's own header, so it is right for a graph copied there by hand; 0 if it is missing or broken.
    /// </summary>
    public int ActiveId { get; private set; }
    public int SpareId { get; private set; }
    public int SpareChunks { get; private set; }
    public bool IsSpareWhole { get; private set; }
    public int RefusedOffer { get; private set; }

    /// <summary>While this is so, the spare is the way back and must be left alone.</summary>
    public bool IsOnTrial => _trials > 0;

    /// <summary>Reads the state from the card. False if the card failed.</summary>
    public bool Load()
    {
        int length = _file.Load();
        if (length == RecordFile.Failed)
        {
            return false;
        }

        byte[] state = _file.Content;
        if (length != StateBytes || state[ActiveAt] > 1)
        {
            Array.Clear(state, 0, StateBytes);
        }

        SpareId = BitConverter.ToInt32(state, SpareIdAt);
        SpareChunks = BitConverter.ToInt32(state, SpareChunksAt);
        RefusedOffer = BitConverter.ToInt32(state, RefusedOfferAt);
        _trialOffer = BitConverter.ToInt32(state, TrialOfferAt);
        _trials = state[TrialsAt];
        IsSpareWhole = state[SpareWholeAt] != 0;
        if (state[ActiveAt] != _active)
        {
            UseOtherFile();
        }

        return true;
    }

    /// <summary>Notes how much of a graph the spare holds. Follows a <see cref="Load"/>.</summary>
    public bool SetSpare(int graphId, int chunks, bool isWhole)
    {
        SpareId = graphId;
        SpareChunks = chunks;
        IsSpareWhole = isWhole;
        return Save(_active);
    }

    /// <summary>Gives up on an offer and on the spare's content. Follows a <see cref="Load"/>.</summary>
    public void Refuse(int offer)
    {
        RefusedOffer = offer;
        SetSpare(0, 0, false);
    }

    /// <summary>Puts the spare on trial, keeping the graph in use as the way back. Follows a <see cref="Load"/>.</summary>
    public bool Switch(int offer)
    {
        _trials = 1;
        _trialOffer = offer;
        SpareId = ActiveId;
        SpareChunks = 0;
        IsSpareWhole = ActiveId != 0;
        return SaveSwitched();
    }

    /// <summary>
    /// Counts a chance that a graph on trial has had to open, if the card is in, and falls back after too many.
    /// </summary>
    public void CountTrial()
    {
        if (!Load() || _trials == 0)
        {
            return;
        }

        if (_trials++ > MaxTrials)
        {
            Fail();
        }
        else
        {
            Save(_active);
        }
    }

    /// <summary>The graph in use has opened.</summary>
    public void Confirm()
    {
        int revision = Revision;
        if (Load() && revision == Revision && _trials > 0)
        {
            _trials = 0;
            Save(_active);
        }

        ActiveId = IdOf(ActiveFile);
    }

    /// <summary>The graph in use will not open. True if <see cref="ActiveFile"/> now names the other file.</summary>
    public bool Fail()
    {
        int revision = Revision;
        if (!Load() || revision != Revision)
        {
            return revision != Revision;
        }

        ActiveId = 0;
        bool wasOnTrial = _trials > 0;
        if (wasOnTrial)
        {
            RefusedOffer = _trialOffer;
            _trials = 0;
        }

        if (!IsSpareWhole)
        {
            if (wasOnTrial)
            {
                Save(_active);
            }

            return false;
        }

        SpareId = 0;
        SpareChunks = 0;
        IsSpareWhole = false;
        return SaveSwitched();
    }

    private bool SaveSwitched()
    {
        int revision = Revision;
        Save(1 - _active);

        // Only what the card now says counts: a write can fail after it has taken effect.
        return Load() && revision != Revision;
    }

    private bool Save(int active)
    {
        byte[] state = _file.Content;
        Bytes.PutInt32(state, SpareIdAt, SpareId);
        Bytes.PutInt32(state, SpareChunksAt, SpareChunks);
        Bytes.PutInt32(state, RefusedOfferAt, RefusedOffer);
        Bytes.PutInt32(state, TrialOfferAt, _trialOffer);
        state[TrialsAt] = (byte)_trials;
        state[SpareWholeAt] = (byte)(IsSpareWhole ? 1 : 0);
        state[ActiveAt] = (byte)active;
        return _file.Save(StateBytes);
    }

    private void UseOtherFile()
    {
        _active = 1 - _active;
        ActiveId = IdOf(ActiveFile);
        Revision++;
    }

    private int IdOf(string name)
    {
        byte[] header = new byte[Pages.HeaderBodyAt];
        try
        {
            return _card.Read(name, 0, header, header.Length) == header.Length && BitConverter.ToInt32(header, 0) == Pages.Magic
                ? BitConverter.ToInt32(header, Pages.GraphIdAt)
                : 0;
        }
        catch (Exception)
        {
            return 0;
        }
    }
}
