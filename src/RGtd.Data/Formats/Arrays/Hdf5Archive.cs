using PureHDF;
using PureHDF.VOL.Native;

namespace RGtd.Data;

/// <summary>An HDF5 file: groups of arrays, read through PureHDF.</summary>
internal sealed class Hdf5Archive : IDisposable
{
    private readonly InputFile _file;
    private readonly Hdf5Stream _stream;
    private readonly NativeFile _root;

    static Hdf5Archive() => Hdf5Filter.Register();

    public Hdf5Archive(InputFile file)
    {
        _file = file;
        _stream = new(file.Open());
        _root = Guarded("", () => H5File.Open(_stream, leaveOpen: true));
        Members = Guarded("", () => _root.Children().ToList());
    }

    /// <summary>The groups and arrays at the top of the file.</summary>
    public IReadOnlyList<IH5Object> Members { get; }

    /// <summary>The arrays among some members and within their groups.</summary>
    public List<StoredArray> Arrays(IEnumerable<IH5Object> members)
    {
        List<StoredArray> arrays = [];
        foreach (IH5Object member in members)
        {
            Guarded(member.Name, () => Collect(member, member.Name, arrays, depth: 0));
        }

        return arrays;
    }

    public List<StoredArray> ArraysWithin(IH5Group group) =>
        Arrays(Guarded(group.Name, () => group.Children().ToList()));

    public void Dispose()
    {
        _root.Dispose();
        _stream.Dispose();
    }

    /// <summary>Why a sound file cannot be read; null for a damaged one. The library tells only in words.</summary>
    private static string? Limitation(Exception cause) => cause.Message switch
    {
        var message when message.StartsWith("Could not find filter", StringComparison.Ordinal) =>
            "of the ways to compress, only gzip and LZF are read. Save the array with compression=\"gzip\".",
        var message when message.StartsWith("Byte order conversion", StringComparison.Ordinal) =>
            "it is big-endian. Save it with astype(float).",
        _ => null,
    };

    private T Guarded<T>(string member, Func<T> read)
    {
        BeginOperation();
        return _file.Guarded(member is "" ? "the HDF5 file" : TextInput.Quote(member), read, Limitation);
    }

    private void BeginOperation()
    {
        _file.ReportProgress();
        _stream.BeginOperation();
    }

    private List<StoredArray> Collect(IH5Object member, string name, List<StoredArray> arrays, int depth)
    {
        if (depth > ReadLimits.Nesting || arrays.Count > ReadLimits.Columns)
        {
            string limits = Invariant($"{ReadLimits.Nesting} levels of nesting, or {ReadLimits.Columns:N0} arrays");
            throw new NotSupportedException($"its groups pass the limit of {limits}.");
        }

        if (member is IH5Group group)
        {
            foreach (IH5Object child in group.Children())
            {
                Collect(child, $"{name}.{child.Name}", arrays, depth + 1);
            }
        }
        else if (member is NativeDataset dataset)
        {
            long[] shape = Array.ConvertAll(dataset.Space.Dimensions, length => checked((long)length));
            Series Read(ColumnMemory memory) => shape.FirstOrDefault() <= StoredArray.BestPacking * _stream.Length
                ? new Hdf5Array(dataset, shape, memory).Read(BeginOperation)
                : throw new InvalidDataException("It has more rows than the file could hold.");
            arrays.Add(new(name, shape, memory => Guarded(name, () => Read(memory))));
        }
        else if (member is IH5UnresolvedLink)
        {
            arrays.Add(new(name, [], _ => throw _file.Error($"the link {TextInput.Quote(name)} leads nowhere.")));
        }

        return arrays;
    }
}
