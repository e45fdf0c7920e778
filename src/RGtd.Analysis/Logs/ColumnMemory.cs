using System.IO.MemoryMappedFiles;

namespace RGtd.Analysis;

/// <summary>
/// The memory of one log's columns. Past a budget they lie in temporary files, which are mapped, so that a log may be
/// larger than the machine's memory. Those files have no name, and go when this object or the process does.
/// </summary>
/// <param name="budget">The bytes that may lie on the heap.</param>
internal sealed unsafe class ColumnMemory(long budget)
{
    private const long SegmentBytes = 64 << 20;
    private const int Alignment = 64;

    private readonly List<MemoryMappedViewAccessor> _segments = [];
    private long _heapBytes;
    private byte* _free;
    private long _freeBytes;

    /// <summary>For what is known to be small.</summary>
    public static ColumnMemory Heap { get; } = new(long.MaxValue);

    /// <summary>The budget is a quarter of what the process may use, which leaves room for the work.</summary>
    public static ColumnMemory ForLog() => new(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4);

    /// <summary>An array of zeros.</summary>
    /// <exception cref="IOException">The temporary folder is full.</exception>
    public LargeArray<T> Array<T>(int length)
        where T : unmanaged
    {
        long bytes = (long)length * sizeof(T);
        if (Interlocked.Add(ref _heapBytes, bytes) <= budget)
        {
            return new(this, new T[length], mapped: null, length);
        }

        // Smaller arrays may still fit. A count that is kept in a file would wait whenever its page is written out.
        Interlocked.Add(ref _heapBytes, -bytes);
        return new(this, items: null, (T*)Map(bytes), length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LargeArray<T> Array<T>(int length, Func<int, T> item)
        where T : unmanaged
    {
        LargeArray<T> array = Array<T>(length);
        Span<T> items = array.Span;
        for (int index = 0; index < items.Length; index++)
        {
            items[index] = item(index);
        }

        return array;
    }

    private static MemoryMappedViewAccessor NewSegment(long bytes)
    {
        // The space is taken now, because a full disk would end the process if it showed only when a page is written.
        using FileStream file = NamelessFile.Create(bytes);
        using var mapping = MemoryMappedFile.CreateFromFile(
            file, mapName: null, bytes, MemoryMappedFileAccess.ReadWrite, HandleInheritability.None, leaveOpen: true);
        return mapping.CreateViewAccessor();
    }

    private byte* Map(long bytes)
    {
        bytes = (bytes + Alignment) / Alignment * Alignment;
        lock (_segments)
        {
            if (bytes > _freeBytes)
            {
                _freeBytes = Math.Max(bytes, SegmentBytes);
                _segments.Add(NewSegment(_freeBytes));
                _free = (byte*)_segments[^1].SafeMemoryMappedViewHandle.DangerousGetHandle();
            }

            _free += bytes;
            _freeBytes -= bytes;
            return _free - bytes;
        }
    }
}
