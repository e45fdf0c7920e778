namespace RGtd.Analysis;

/// <summary>An array with a place for each row of a log. It lies on the heap or in a mapped file.</summary>
internal sealed unsafe class LargeArray<T>
    where T : unmanaged
{
    private readonly T[]? _items;
    private readonly T* _mapped;

    public LargeArray(T[] items)
        : this(ColumnMemory.Heap, items, mapped: null, items.Length)
    {
    }

    public LargeArray(ColumnMemory memory, T[]? items, T* mapped, int length)
    {
        Memory = memory;
        _items = items;
        _mapped = mapped;
        Length = length;
    }

    /// <summary>Where it lies. This reference also keeps the file mapped.</summary>
    public ColumnMemory Memory { get; }

    public int Length { get; }

    public Span<T> Span
    {
        [MethodImpl(Hot.PerRow)]
        get => _items is null ? new(_mapped, Length) : _items.AsSpan(0, Length);
    }

    public ref T this[int index]
    {
        [MethodImpl(Hot.PerRow)]
        get => ref _items is { } items && index < Length ? ref items[index] : ref Span[index];
    }

    /// <summary>A view of the first items.</summary>
    public LargeArray<T> Prefix(int length) => new(Memory, _items, _mapped, Span[..length].Length);
}
