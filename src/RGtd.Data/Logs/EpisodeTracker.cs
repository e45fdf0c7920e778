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

    /// <summary>Whether the row before was cut off where this row begins, so that the two should be compared.</summary>
    public bool FollowsCutOff { get; private set; }

    /// <summary>Takes the next row, and says whether it is the first of an episode.</summary>
    public bool Next(ulong? episode, bool terminated, bool truncated)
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

        FollowsCutOff = isFirst && !_terminated;
        (_current, _ended, _terminated) = (episode, terminated || truncated, terminated);
        return isFirst && episode is not null;
    }

    /// <summary>Records whether the row before a <see cref="FollowsCutOff"/> row had this row's state as its next one.</summary>
    public void Compare(bool pointsHere) => (_cutOffs, _leaks) = (_cutOffs + 1, _leaks + (pointsHere ? 1 : 0));

    public IEnumerable<string> Warnings()
    {
        // With few states it happens now and then by chance.
        if (2 * _leaks > _cutOffs)
        {
            yield return Invariant($"In {_leaks:N0} of {_cutOffs:N0} episodes that end without termination, the last row points into the next episode: its next state is that episode's first. Log the true last state, or mark the row terminated.");
        }

        if (_resumed > 0)
        {
            yield return "The rows of some episodes are not together. The start value takes the first row of each episode in the file as its start, which is wrong if the rows were shuffled.";
        }
    }
}
