using PureHDF.Filters;

namespace RGtd.Data;

/// <summary>Unpacks LZF, which h5py offers beside gzip. It is a series of literal runs and back references.</summary>
internal sealed class LzfFilter : IH5Filter
{
    public const ushort Id = 32000;

    private const int LongestLiteralRun = 32;
    private const int LongReference = 7;

    public ushort FilterId => Id;

    public string Name => "lzf";

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => [];

    public Memory<byte> Filter(FilterInfo info)
    {
        ReadOnlySpan<byte> packed = info.Buffer.Span;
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

        return bytes.ToArray();
    }
}
