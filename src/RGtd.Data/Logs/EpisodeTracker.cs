using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>Tells which rows begin an episode, and notices episodes that are mixed up or run into each other.</summary>
internal sealed class EpisodeTracker
{
    // Episodes that were left without an end are remembered, up to this many, in case their rows go on later.
    private const int MostOpen = 100_000;

    private readonly HashSet<ulong> _open = [];
    private ulong? _current;
    private bool _ended = true;
    private bool _terminated = true;
    private long _resumed;
    private long _cutOffs;
    private long _leaks;
    private long _steps;
    private long _jumps;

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
            if (_open.Count == MostOpen)
            {
                _open.Clear();
            }

            _open.Add(left);
        }

        if (moved && episode is { } id && _open.Remove(id))
        {
            (isFirst, _resumed) = (false, _resumed + 1);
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
