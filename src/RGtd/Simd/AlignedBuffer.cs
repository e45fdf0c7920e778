namespace RGtd.Simd;

/// <summary>
/// Zeroed values that start on a cache line and never move. A vector that straddles two lines costs two accesses.
/// </summary>
internal readonly unsafe struct AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    // This keeps the memory alive.
    private readonly long[] _storage;
    private readonly T* _first;
    private readonly int _length;

    public AlignedBuffer(int length)
    {
        _storage = GC.AllocateArray<long>(checked((int)((((long)length * sizeof(T)) + (2 * CacheLine)) / sizeof(long))), pinned: true);
        _first = (T*)(((nint)Unsafe.AsPointer(ref _storage[0]) + CacheLine - 1) & -CacheLine);
        _length = length;
    }

    public ref T First => ref *_first;

    public Span<T> Span => MemoryMarshal.CreateSpan(ref First, _length);
}
