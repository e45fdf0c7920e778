namespace RGtd.Data;

/// <summary>Reads an array of an .npz file, which can be unpacked only from its start.</summary>
internal sealed class NpzCursor(NpzArchive archive, string name) : ArrayCursor
{
    private NpyReader _reader = archive.Open(name);

    public static StoredArray Describe(NpzArchive archive, string name)
    {
        using NpyReader reader = archive.Open(name);
        string column = archive.HasGroups ? name.Replace('/', '.') : name;
        return new(column, reader.Header.Shape, () => new NpzCursor(archive, name));
    }

    public override void MoveTo(long row)
    {
        if (row < _reader.Row)
        {
            _reader.Verify();
            _reader.Dispose();
            _reader = archive.Open(name);
        }

        while (_reader.Row < row)
        {
            _reader.NextRow();
        }
    }

    public override Cell Item(int item) => _reader.Item(item);

    public override void Verify() => _reader.Verify();

    public override void Dispose()
    {
        _reader.Dispose();
        base.Dispose();
    }
}
