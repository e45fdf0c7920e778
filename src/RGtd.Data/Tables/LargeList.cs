namespace RGtd.Data;

/// <summary>A list that grows in a log's <see cref="ColumnMemory"/>.</summary>
internal sealed class LargeList<T>(ColumnMemory memory)
    where T : unmanaged
{
    private LargeArray<T> _items = memory.Array<T>(0);

    public int Count { get; private set; }

    public ref T this[int index]
    {
        [MethodImpl(Hot.PerRow)]
        get => ref _items[index];
    }

    [MethodImpl(Hot.PerRow)]
    public void Add(T item)
    {
        if (Count == _items.Length)
        {
            Grow(Count + 1L);
        }

        _items[Count++] = item;
    }

    /// <summary>Adds some zeros, and gives their places.</summary>
    public Span<T> Extend(int count)
    {
        if ((long)Count + count > _items.Length)
        {
            Grow((long)Count + count);
        }

        Count += count;
        return _items.Span[(Count - count)..Count];
    }

    /// <summary>Makes room at once, which spares the copies of growing.</summary>
    public void Reserve(long capacity)
    {
        if (capacity > _items.Length)
        {
            LargeArray<T> larger = memory.Array<T>((int)Math.Min(capacity, Array.MaxLength));
            _items.Span[..Count].CopyTo(larger.Span);
            _items = larger;
        }
    }

    public LargeArray<T> ToArray() => _items.Prefix(Count);

    /// <summary>Empties it, and keeps its room.</summary>
    public void Clear()
    {
        _items.Span[..Count].Clear();
        Count = 0;
    }

    private void Grow(long needed)
    {
        if (needed > ReadLimits.Cells)
        {
            throw new InvalidDataException(Invariant($"A column passes the limit of {ReadLimits.Cells:N0} values."));
        }

        Reserve(Math.Max(needed, Math.Max(16, 2L * Count)));
    }
}

internal static class LargeLists
{
    public static LargeArray<T> ListOf<T>(this ColumnMemory memory, IEnumerable<T> items)
        where T : unmanaged
    {
        var list = new LargeList<T>(memory);
        foreach (T item in items)
        {
            list.Add(item);
        }

        return list.ToArray();
    }
}
