using System.Runtime.CompilerServices;

namespace RGtd.Data;

/// <summary>
/// Counts keys, and numbers them as they come. A key is a hash of some cells. Unlike a dictionary, this lies in the
/// log's own memory, so it can have a key for every row.
/// </summary>
internal sealed class Tally(ColumnMemory memory)
{
    private readonly LargeList<ulong> _keys = new(memory);

    // Open addressing: each slot has a key's number plus 1, or 0.
    private LargeArray<int> _slots = memory.Array<int>(64);

    /// <summary>How often each key was added, by its number.</summary>
    public LargeList<int> Sizes { get; } = new(memory);

    public int Distinct => _keys.Count;

    public IEnumerable<int> Counts => Enumerable.Range(0, Distinct).Select(number => Sizes[number]);

    /// <summary>How often a key was added.</summary>
    public int this[ulong key] => Slot(key) is > 0 and var slot ? Sizes[slot - 1] : 0;

    public static Tally Of(ColumnMemory memory, IEnumerable<int> rows, Func<int, ulong> keyOf)
    {
        var tally = new Tally(memory);
        foreach (int row in rows)
        {
            tally.Add(keyOf(row));
        }

        return tally;
    }

    /// <summary>The key of a list, from that of all but its last item and that of the last.</summary>
    public static ulong Join(ulong earlier, ulong last) => (ulong.RotateLeft(earlier, 23) * SplitMix.Increment) + last;

    /// <returns>The key's number.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Add(ulong key)
    {
        ref int slot = ref Slot(key);
        if (slot > 0)
        {
            Sizes[slot - 1]++;
            return slot - 1;
        }

        _keys.Add(key);
        Sizes.Add(1);
        slot = _keys.Count;
        if (_keys.Count > _slots.Length / 2)
        {
            _slots = memory.Array<int>((int)Math.Min(4L * _slots.Length, Array.MaxLength));
            for (int number = 0; number < _keys.Count; number++)
            {
                Slot(_keys[number]) = number + 1;
            }
        }

        return _keys.Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int Slot(ulong key)
    {
        Span<int> slots = _slots.Span;
        int place = (int)Math.BigMul(key * SplitMix.Increment, (ulong)slots.Length, out _);
        while (slots[place] > 0 && _keys[slots[place] - 1] != key)
        {
            place = place + 1 == slots.Length ? 0 : place + 1;
        }

        return ref slots[place];
    }
}
