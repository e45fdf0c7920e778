using PureHDF.Filters;

namespace RGtd.Data;

/// <summary>A way to pack chunks that PureHDF lacks.</summary>
internal sealed record Hdf5Filter(ushort FilterId, string Name, Func<Memory<byte>, Memory<byte>> Unpack) : IH5Filter
{
    public const ushort Lzf = 32000;

    /// <summary>This does nothing. HDF5 leaves the numbers from 256 to 511 for private use.</summary>
    public const ushort Idle = 511;

    public static void Register()
    {
        H5Filter.Register(new Hdf5Filter(Lzf, "lzf", UnpackLzf));
        H5Filter.Register(new Hdf5Filter(Idle, "idle", chunk => chunk));
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => [];

    public Memory<byte> Filter(FilterInfo info) => Unpack(info.Buffer);

    /// <summary>h5py offers LZF beside gzip. It is a series of literal runs and back references.</summary>
    private static Memory<byte> UnpackLzf(Memory<byte> chunk)
    {
        const int LongestLiteralRun = 32;
        const int LongReference = 7;
        ReadOnlySpan<byte> packed = chunk.Span;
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
            length += length == LongReference ? packed[at++] : 0;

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
