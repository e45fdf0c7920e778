using System.IO.Compression;

namespace RGtd.Data;

/// <summary>A file that holds one array, such as a policy. It has been read, but not yet interpreted.</summary>
/// <param name="Read">Gives the array, once it is known what to expect of it.</param>
/// <param name="Choices">As <see cref="ChoiceTable"/> gives it, if the file names each state's action.</param>
internal sealed record ArrayFile(Func<TableRequest, NumberArray> Read, NumberArray? Choices = null)
{
    /// <summary>Reads <c>x.csv</c>, <c>x.npy</c>, <c>x.npz#name</c>, or an <c>x.npz</c> that holds one array.</summary>
    public static ArrayFile Load(string reference, InputFiles files, bool isPolicy = false)
    {
        int mark = files.Exists(reference) ? -1 : reference.LastIndexOf('#');
        using InputFile file = files.Open(mark < 0 ? reference : reference[..mark]);
        if (file.Kind == FileKind.Text && mark < 0)
        {
            NumberArray? choices = isPolicy ? ChoiceTable.OfText(file) : null;
            return new(choices is null ? new CsvTable(file).Read : _ => choices, choices);
        }

        NumberArray array = file.Kind switch
        {
            FileKind.Npz => Whole(Member(file, mark < 0 ? null : reference[(mark + 1)..]), reference),
            FileKind.Npy when mark < 0 => Whole(NpyArray.Describe(file), reference),
            _ => throw file.Error("an array must be a CSV table, an .npy file, or one of an .npz file, as x.npz#name."),
        };
        return new(_ => array, isPolicy ? ChoiceTable.OfList(array) : null);
    }

    private static StoredArray Member(InputFile file, string? name)
    {
        ZipArchiveEntry[] arrays = NpzArchive.Arrays(file);
        string fault = name is null
            ? $"name one of its arrays, as in {Path.GetFileName(file.Name)}#name"
            : $"there is no array {TextInput.Quote(name)}";
        bool IsMeant(ZipArchiveEntry each) => name is null || name == NpzArchive.NameOf(each) || name == each.FullName;
        return Array.FindAll(arrays, IsMeant) is [var only]
            ? NpzArchive.Open(file, only)
            : throw file.Error($"{fault}. It has: {string.Join(", ", arrays.Take(20).Select(NpzArchive.NameOf))}.");
    }

    private static NumberArray Whole(StoredArray array, string source)
    {
        const int Most = ReadLimits.ArrayValues;
        if (array.Width(leadingAxes: 0) > Most || array.Shape.Any(length => length > Most))
        {
            throw new InvalidDataException(Invariant($"{source} passes the limit of {Most:N0} values."));
        }

        Series values = array.Read(ColumnMemory.Heap);
        return values.Kind == SeriesKind.Numbers
            ? new(source, Array.ConvertAll(array.Shape, length => (int)length), [.. values.Numbers.Span])
            : throw new InvalidDataException($"{source} cannot be read: its type is not that of numbers.");
    }
}
