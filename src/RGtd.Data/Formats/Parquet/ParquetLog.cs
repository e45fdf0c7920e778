using ParquetSharp;

namespace RGtd.Data;

/// <summary>Reads a Parquet file, through Apache Arrow.</summary>
internal sealed class ParquetLog(InputFile file, TableReader reader)
{
    public Table Read()
    {
        try
        {
            using var properties = ReaderProperties.GetDefaultReaderProperties();
            properties.EnableBufferedStream();
            properties.EnablePageChecksumVerification();
            using var parquet = new ParquetFileReader(file.Open(), properties, leaveOpen: true);
            FileMetaData about = parquet.FileMetaData;
            Field[] fields = [.. Enumerable.Range(0, about.NumColumns).Select(index => Read(parquet, index))];
            return fields is [{ Items.Name: "item" }]
                ? throw file.Error($"{PackedValues.EpisodesRefusal}.")
                : new(file.Name, checked((int)about.NumRows), ListFields.Spread(fields, reader.IsKnown));
        }
        catch (Exception error)
            when (error is not (InvalidDataException or OutOfMemoryException or OperationCanceledException))
        {
            throw Refusal(error);
        }
    }

    /// <summary>A column that cannot be read matters only if it is used.</summary>
    private Field Read(ParquetFileReader parquet, int index)
    {
        FileMetaData about = parquet.FileMetaData;
        var column = new ParquetColumn(about.Schema.Column(index), reader);
        try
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
                : throw new FormatException($"{TextInput.Quote(column.Name)} has a wrong row count.");
        }
        catch (Exception error) when (error is not (IOException or OutOfMemoryException or OperationCanceledException))
        {
            return new(Series.Unreadable(column.Name, Refusal(error)));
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
