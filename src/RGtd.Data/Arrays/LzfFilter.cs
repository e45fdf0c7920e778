using PureHDF.Filters;

namespace RGtd.Data;

/// <summary>Unpacks LZF, which h5py offers beside gzip. It is a series of literal runs and back references.</summary>
internal sealed class LzfFilter : IH5Filter
{
    public const ushort Id = 32000;

    private const int LongestLiteralRun = 32;
    private const int LongReference = 7;

    // The library calls a filter on the thread that reads, and tells it nothing about the array.
    [ThreadStatic]
    private static Hdf5Pipeline? _pipeline;

    public ushort FilterId => Id;

    public string Name => "lzf";

    /// <summary>Says which array this thread is about to read.</summary>
    public static void Expect(Hdf5Pipeline pipeline) => _pipeline = pipeline;

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => [];

    public Memory<byte> Filter(FilterInfo info) =>
        info.Buffer.Length == info.ChunkSize ? Unpacked(info) : Unpack(info.Buffer.Span);

    /// <summary>
    /// A chunk that LZF cannot shrink is stored as it is, with a mark to skip this filter. PureHDF 2.2.0 skips the
    /// filter before it instead, so that one's work is done here.
    /// </summary>
    private static Memory<byte> Unpacked(FilterInfo info) => _pipeline?.Filters switch
    {
        [Id, ..] => info.Buffer,
        [ShuffleFilter.Id, Id, ..] => new ShuffleFilter().Filter(info with { Parameters = [_pipeline.ItemSize] }),
        _ => throw new NotSupportedException("LZF is read only alone or after shuffle. Save the array with gzip."),
    };

    private static byte[] Unpack(ReadOnlySpan<byte> packed)
    {
        List<byte> bytes = [];
        for (int at = 0; at < packed.Length;)
        {
            int control = packed[at++];
            if (control < LongestLiteralRun)
            {
                bytes.AddRange(packed.Slice(at, control + 1));
                at += control + 1;
                continue;
            }

            int length = control >> 5;
            if (length == LongReference)
            {
                length += packed[at++];
            }

            // A reference may overlap the bytes that it produces, so they are copied one by one.
            int distance = ((control & 0x1F) << 8) + packed[at++] + 1;
            for (int i = 0; i < length + 2; i++)
            {
                bytes.Add(bytes[^distance]);
            }
        }

        return [.. bytes];
    }
}
