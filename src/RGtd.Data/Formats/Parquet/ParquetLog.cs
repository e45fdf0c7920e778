using ParquetSharp;

namespace RGtd.Data;

/// <summary>Reads a Parquet file, through Apache Arrow.</summary>
internal sealed class ParquetLog(InputFile file, TableReader reader)
{
    private const string LacksLibrary =
        "ParquetSharp's native library did not load on this platform. Save the log as CSV, HDF5 or .npz.";

    public Table Read() => Guarded(() =>
    {
        using var properties = ReaderProperties.GetDefaultReaderProperties();
        properties.EnableBufferedStream();
        properties.EnablePageChecksumVerification();
        using var parquet = new ParquetFileReader(file.Open(), properties, leaveOpen: true);
        FileMetaData about = parquet.FileMetaData;
        Field[] fields = [.. Enumerable.Range(0, about.NumColumns).Select(index => Read(parquet, index))];
        return fields is [{ Items.Name: "item" }]
            ? throw new NotSupportedException(PackedValues.EpisodesRefusal)
            : new Table(file.Name, checked((int)about.NumRows), ListFields.Spread(fields, reader.IsKnown));
    });

    private Field Read(ParquetFileReader parquet, int index)
    {
        FileMetaData about = parquet.FileMetaData;
        var column = new ParquetColumn(about.Schema.Column(index), reader);
        Field ReadGroups()
        {
            for (int place = 0; place < about.NumRowGroups; place++)
            {
                file.OnProgress((index + ((double)place / about.NumRowGroups)) / about.NumColumns);
                using RowGroupReader group = parquet.RowGroup(place);
                if (group.MetaData.NumRows != 0)
                {
                    using ColumnReader values = group.Column(index);
                    column.Read(values);
                }
            }

            return column.Rows == about.NumRows
                ? column.ToField(Origin.OfRows(file.Name))
                : throw new InvalidDataException($"{TextInput.Quote(column.Name)} has a wrong row count.");
        }

        try
        {
            return Guarded(ReadGroups);
        }
        catch (InvalidDataException fault)
        {
            return new(Series.Unreadable(column.Name, fault));
        }
    }

    private T Guarded<T>(Func<T> read) =>
        file.Guarded("the Parquet file", read, cause => cause is DllNotFoundException ? LacksLibrary : null);
}
