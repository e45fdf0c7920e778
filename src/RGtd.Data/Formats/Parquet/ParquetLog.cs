using ParquetSharp;

namespace RGtd.Data;

/// <summary>Reads a Parquet file, through Apache Arrow.</summary>
internal sealed class ParquetLog(InputFile file, TableReader reader)
{
    private readonly Origin _origin = new(file.Name, row => Invariant($"row {row} (from 0)"));

    public Table Read()
    {
        try
        {
            using var properties = ReaderProperties.GetDefaultReaderProperties();
            properties.EnableBufferedStream();
            properties.EnablePageChecksumVerification();
            using var parquet = new ParquetFileReader(file.Open(), properties, leaveOpen: true);
            Field[] fields = [.. Enumerable.Range(0, parquet.FileMetaData.NumColumns).Select(index => Read(parquet, index))];
            return fields is [{ Items.Name: "item" }]
                ? throw file.Error($"{PackedValues.EpisodesRefusal}.")
                : new(file.Name, checked((int)parquet.FileMetaData.NumRows), ListFields.Spread(fields, reader.IsKnown));
        }
        catch (Exception error) when (error is not (InvalidDataException or OutOfMemoryException))
        {
            throw Refusal(error);
        }
    }

    /// <summary>A column that cannot be read matters only if it is used.</summary>
    private Field Read(ParquetFileReader parquet, int index)
    {
        var leaf = ParquetField.Of(parquet.FileMetaData.Schema.Column(index));
        var column = new ParquetColumn(leaf, reader.Memory);
        try
        {
            for (int place = 0; place < parquet.FileMetaData.NumRowGroups; place++)
            {
                using RowGroupReader group = parquet.RowGroup(place);
                if (group.MetaData.NumRows != 0)
                {
                    using ColumnReader values = group.Column(index);
                    column.Read(values, reader.IsKnown.KnowsList(leaf.Name) ? ReadLimits.Columns : ReadLimits.UnknownList);
                }
            }

            return column.Rows == parquet.FileMetaData.NumRows
                ? column.ToField(_origin)
                : throw new FormatException($"{TextInput.Quote(leaf.Name)} has a wrong row count.");
        }
        catch (Exception error) when (error is not (IOException or OutOfMemoryException))
        {
            return new(Series.Unreadable(leaf.Name, Refusal(error)));
        }
    }

    // On a damaged file the library throws all kinds of exceptions.
    private InvalidDataException Refusal(Exception error) => file.Error(error.GetBaseException() switch
    {
        DllNotFoundException => "Parquet needs ParquetSharp's native library, which did not load on this platform. "
            + "Save the log as CSV, HDF5 or .npz.",
        NotSupportedException or IOException => $"the Parquet file cannot be read. {error.Message}",
        _ => $"the Parquet file is cut off or damaged. {error.Message.ReplaceLineEndings(" ")}",
    });
}
