using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>Tells which rows begin an episode, and notices episodes that are mixed up or run into each other.</summary>
internal sealed class EpisodeTracker
{
    // Episodes that were left without an end are remembered, up to this many, in case their rows go on later.
    private const int MostOpen = 100_000;

    private readonly Dictionary<ulong, int> _open = [];
    private readonly Stack<int> _freeSlots = [];
    private int _slotCount = 1;
    private ulong? _current;
    private bool _ended = true;
    private bool _terminated = true;
    private long _resumed;
    private long _cutOffs;
    private long _leaks;
    private long _steps;
    private long _jumps;

    /// <summary>The slot of the latest row's episode, as in <see cref="LogChunk.Slots"/>.</summary>
    public int Slot { get; private set; }

    /// <summary>Takes the next row, and says whether it is the first of an episode.</summary>
    /// <param name="episode">Its episode, if the log has them.</param>
    /// <param name="terminated">Whether it ends in a terminal state.</param>
    /// <param name="truncated">Whether it ends at a time limit.</param>
    /// <param name="continues">Whether its state is the next state of the row before.</param>
    public bool Next(ulong? episode, bool terminated, bool truncated, bool continues)
    {
        bool moved = episode != _current, isFirst = moved || _ended;
        if (moved && !_ended && _current is { } left)
        {
            Suspend(left);
        }

        if (moved && episode is { } id && _open.Remove(id, out int slot))
        {
            _freeSlots.Push(Slot);
            Slot = slot;
            isFirst = false;
            _resumed++;
        }

        if (isFirst && !_terminated)
        {
            (_cutOffs, _leaks) = (_cutOffs + 1, _leaks + (continues ? 1 : 0));
        }
        else if (!moved && episode is not null && !_ended)
        {
            (_steps, _jumps) = (_steps + 1, _jumps + (continues ? 0 : 1));
        }

        (_current, _ended, _terminated) = (episode, terminated || truncated, terminated);
        return isFirst && episode is not null;
    }

    /// <summary>Keeps the present slot for an episode that may go on, and takes another.</summary>
    private void Suspend(ulong episode)
    {
        if (_open.Count == MostOpen)
        {
            _open.Values.ToList().ForEach(_freeSlots.Push);
            _open.Clear();
        }

        _open.Add(episode, Slot);
        Slot = _freeSlots.TryPop(out int free) ? free : _slotCount++;
    }

    public IEnumerable<Warning> Warnings()
    {
        // With few states it happens now and then by chance.
        if (2 * _leaks > _cutOffs)
        {
            yield return Catalogue.EpisodesRunTogether(_leaks, _cutOffs);
        }

        if (_resumed > 0 || 4 * _jumps > _steps)
        {
            yield return Catalogue.EpisodesOutOfOrder();
        }
    }
}
