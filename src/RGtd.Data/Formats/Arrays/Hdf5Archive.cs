using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace RGtd.Data;

/// <summary>An HDF5 file: groups of arrays, read through PureHDF.</summary>
internal sealed class Hdf5Archive : IDisposable
{
    private readonly InputFile _file;
    private readonly Hdf5Stream _stream;
    private readonly NativeFile _root;

    static Hdf5Archive() => H5Filter.Register(new LzfFilter());

    public Hdf5Archive(InputFile file)
    {
        _file = file;
        _stream = new(file.Open());
        _root = Guarded(null, () => H5File.Open(_stream, leaveOpen: true));
        Members = Guarded(null, () => _root.Children().ToList());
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

    /// <summary>Calls the library, which throws all kinds of exceptions on a damaged file.</summary>
    public T Guarded<T>(string? array, Func<T> read)
    {
        _file.ReportProgress();
        try
        {
            _stream.BeginOperation();
            return read();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            Exception cause = error.GetBaseException();
            string place = array is null ? "" : $" at {TextInput.Quote(array)}";
            throw _file.Error(Limitation(cause) is { } limitation
                ? $"the HDF5 file cannot be read{place}. {limitation}"
                : $"the HDF5 file is cut off or damaged{place}. {cause.Message}");
        }
    }

    public void Dispose()
    {
        _root.Dispose();
        _stream.Dispose();
    }

    /// <summary>Why a sound file cannot be read; null for a damaged one. The library tells only in words.</summary>
    private static string? Limitation(Exception cause) => cause.Message switch
    {
        var message when message.StartsWith("Could not find filter", StringComparison.Ordinal) =>
            "Of the ways to compress, only gzip and LZF are read. Save the array with compression=\"gzip\".",
        var message when message.StartsWith("Byte order conversion", StringComparison.Ordinal) =>
            "The array is big-endian. Save it with astype(float).",
        var message when cause is NotSupportedException => message,
        _ => null,
    };

    private List<StoredArray> Collect(IH5Object member, string name, List<StoredArray> arrays, int depth)
    {
        if (depth > ReadLimits.Nesting || arrays.Count > ReadLimits.Columns)
        {
            string limits = Invariant($"{ReadLimits.Nesting} levels of nesting, or {ReadLimits.Columns:N0} arrays");
            throw new NotSupportedException($"Its groups pass the limit of {limits}.");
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
            arrays.Add(new(name, shape, memory => Guarded(name, () => OpenArray(dataset)).Read(this, name, memory)));
        }
        else if (member is IH5UnresolvedLink)
        {
            arrays.Add(new(name, [], _ => throw _file.Error($"the link {TextInput.Quote(name)} leads nowhere.")));
        }

        return arrays;
    }

    private Hdf5Array OpenArray(NativeDataset dataset)
    {
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            throw new NotSupportedException("The array is a view of other files. Copy its values into this one.");
        }

        return dataset.Space.Dimensions.FirstOrDefault() <= StoredArray.BestPacking * _stream.Length
            ? new(dataset)
            : throw new IOException("The array has more rows than the file could hold.");
    }
}
