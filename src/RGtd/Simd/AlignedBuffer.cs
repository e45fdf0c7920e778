using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RGtd.Simd;

/// <summary>
/// Zeroed values that start on a cache line and never move. A vector that straddles two lines costs two accesses.
/// </summary>
internal readonly struct AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;
    private readonly long[] _storage;
    private readonly int _start;
    private readonly int _length;

    public unsafe AlignedBuffer(int length)
    {
        _storage = GC.AllocateArray<long>(checked((int)((((long)length * sizeof(T)) + (2 * CacheLine)) / sizeof(long))), pinned: true);
        _start = (int)(-(nint)Unsafe.AsPointer(ref _storage[0]) & (CacheLine - 1)) / sizeof(long);
        _length = length;
    }

    public ref T First => ref Unsafe.As<long, T>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_storage), _start));

    public Span<T> Span => MemoryMarshal.CreateSpan(ref First, _length);
}
