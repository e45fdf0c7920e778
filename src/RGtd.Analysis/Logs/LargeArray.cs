namespace RGtd.Analysis;

/// <summary>An array with a place for each row of a log. It lies on the heap or in a mapped file.</summary>
internal sealed unsafe class LargeArray<T>(ColumnMemory memory, T[]? items, T* mapped, int length)
    where T : unmanaged
{
    public LargeArray(T[] items)
        : this(ColumnMemory.Heap, items, mapped: null, items.Length)
    {
    }

    /// <summary>Where it lies. This reference also keeps the file mapped.</summary>
    public ColumnMemory Memory => memory;

    public int Length { get; } = length;

    public Span<T> Span
    {
        [MethodImpl(Hot.PerRow)]
        get => items is null ? new(mapped, Length) : items.AsSpan(0, Length);
    }

    public ref T this[int index]
    {
        [MethodImpl(Hot.PerRow)]
        get => ref items is not null && index < Length ? ref items[index] : ref Span[index];
    }

    /// <summary>A view of the first items.</summary>
    public LargeArray<T> Prefix(int length) => new(Memory, items, mapped, Span[..length].Length);
}
