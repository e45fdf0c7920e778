namespace RGtd.Data;

/// <summary>The episodes that a log has left and may come back to, in bounded memory.</summary>
internal sealed class OpenEpisodes(int most)
{
    private readonly Dictionary<ulong, Episode> _open = [];
    private readonly Stack<Episode> _free = [];
    private int _made;

    public int Most => most;

    public IEnumerable<Episode> All => _open.Values;

    /// <summary>The episode with this label, or one without steps.</summary>
    public Episode Take(ulong label)
    {
        if (_open.Remove(label, out Episode? open))
        {
            return open;
        }

        Episode fresh = _free.TryPop(out Episode? free) ? free : new(_made++);
        fresh.Steps = 0;
        fresh.HasEnded = false;
        return fresh;
    }

    public void Close(Episode episode) => _free.Push(episode);

    /// <returns>False if there is no room, because too many episodes hold a row.</returns>
    public bool Keep(ulong label, Episode episode)
    {
        _open.Add(label, episode);
        if (_open.Count < most)
        {
            return true;
        }

        // The earliest ones stay, so that a log which is sorted by time is still found to be interleaved.
        foreach ((ulong key, Episode other) in _open)
        {
            if (other.Held is null && (other.HasEnded || other.Slot >= most / 2))
            {
                _open.Remove(key);
                Close(other);
            }
        }

        return _open.Count < 0.9 * most;
    }
}
