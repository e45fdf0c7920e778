using ParquetSharp;

namespace RGtd.Tests;

/// <summary>The files are written by Apache Arrow.</summary>
[TestClass]
public sealed class ParquetTests
{
    [TestMethod]
    public void EachTypeGivesItsExactValueAndANullGivesNothing()
    {
        using var scratch = new Scratch();
        string path = Write(
            scratch["log.parquet"],
            Field<long?>("id", [9007199254740993, null]),
            Field<ulong>("unsigned", [ulong.MaxValue, 0]),
            Field<uint>("count", [uint.MaxValue, 0]),
            Field<string?>("name", ["höhe", null]),
            Field<Half>("half", [(Half)0.5, (Half)(-2)]),
            Field<bool?>("flag", [null, true]),
            Field<decimal>("price", [0.1m, -12.345m], LogicalType.Decimal(29, 3)));

        RowsRead.Of(path, "id", "unsigned", "count").Are("9007199254740993|18446744073709551615|4294967295", "|0|0");
        RowsRead.Of(path, "name", "half", "flag", "price").Are("höhe|0.5||0.1", "|-2|1|-12.345");
    }

    [TestMethod]
    public void AnEpisodeLabelCanBeOfAnyType()
    {
        using var scratch = new Scratch();
        var first = new Guid("ffeeddcc-0000-0000-0000-000000000001");
        string path = Write(
            scratch["log.parquet"],
            Field<Guid>("uuid", [first, first, Guid.Empty]),
            Field<DateTime>("time", [DateTime.UnixEpoch, DateTime.UnixEpoch, DateTime.UnixEpoch.AddDays(1)]),
            Field<byte[]>("bytes", [[255, 0], [255, 0], [254, 0]]),
            Field<int[]>("pair", [[1, 2], [1, 2], [1, 3]]));

        using InputFile file = InputFiles.OnDisk.Open(path);
        Table table = new TableReader(_ => false, ColumnMemory.Heap).Read(file);
        foreach (Series column in Enumerable.Range(0, 3).Append(4).Select(place => table.Columns[place]))
        {
            Assert.AreEqual("0 0 1", string.Join(' ', column.Groups.Codes.Span.ToArray()), column.Name);
        }
    }

    [TestMethod]
    public void ListsRunAcrossBatchesAndTheirLengthIgnoresTerminalPlaceholders()
    {
        using var scratch = new Scratch();
        int[] steps = [.. Enumerable.Range(0, 3000)];
        double[]?[] placeholders = [[double.NaN], null, []];
        string path = Write(
            scratch["log.parquet"],
            Field<int[][]>("obs", [.. steps.Select(i => (int[][])[[i, 1, 2], [3, 4, -i]])]),
            Field<double[]?>("next_obs", [.. steps.Select(i => i < 3 ? placeholders[i] : [0, 0, i, 0, 0, 0])]));

        RowsRead.Of(path, "obs_5", "next_obs_2").Are([.. steps.Select(i => Invariant($"{-i}|{(i < 3 ? null : i)}"))]);
    }

    [TestMethod]
    public void AListOfAnotherLengthIsNamed()
    {
        using var scratch = new Scratch();
        string path = Write(scratch["log.parquet"], Field<int[]>("obs", [[1, 2], [1, 2, 3], [1, 2]]));
        RowsRead.Of(path, "obs_0").Are("1", "this must be a list of 2 values, as in the other rows", "1");
    }

    [TestMethod]
    public void AFolderIsReadInNaturalOrderWithItsPartitionsAndWithoutItsBookkeeping()
    {
        using var scratch = new Scratch();
        Write(scratch["day=a%20b/part-0.parquet"], Field<int>("reward", []), Field<int[]>("obs", []));
        Write(scratch["day=a%20b/part-10.parquet"], Field<int>("reward", [2]), Field<int[]>("obs", [[0, 20]]));
        Write(scratch["day=a%20b/part-2.parquet"], Field<int[]>("obs", [[0, 10]]), Field<int>("reward", [1]));
        Write(scratch["day=c/part-0.parquet"], Field<double>("reward", [3.5]), Field<int[]>("obs", [[0, 30]]));
        scratch.Write("_SUCCESS", "{}");
        scratch.Write("day=c/.part-0.parquet.crc", "crc");

        RowsRead.Of(scratch.Root, "day", "reward", "obs_1").Are("a b|1|10", "a b|2|20", "c|3.5|30");
    }

    [TestMethod]
    public void PartsThatDifferInAKnownColumnAreRefused()
    {
        using var scratch = new Scratch();
        Write(scratch["1.parquet"], Field<int>("reward", [1]), Field<bool>("done", [true]));
        Write(scratch["2.parquet"], Field<int>("reward", [1]), Field<int>("rho", [2]));

        Expect.Refusal<InvalidDataException>(() => RowsRead.Of(scratch.Root, "done"), "1.parquet has 'done', but 2");
        Expect.Refusal<InvalidDataException>(() => RowsRead.Of(scratch.Root, "rho"), "2.parquet has 'rho', but 1");
    }

    [TestMethod]
    public void AFolderMayHoldCsvPartsButNoMixture()
    {
        using var scratch = new Scratch();
        scratch.Write("1.csv", "obs,reward\n1,2\n");
        scratch.Write("2.csv.gz", LogFormatTests.Gzip([.. "reward,obs\n4,3\n"u8]));
        RowsRead.Of(scratch.Root, "obs", "reward").Are("1|2", "3|4");

        scratch.Write("3.json", """{"obs": 5, "reward": 6}""");
        Expect.Refusal<InvalidDataException>(() => RowsRead.Of(scratch.Root, "obs"), "3.json and 1.csv differ");
    }

    [TestMethod]
    public void ADateIsTheTextThatACsvFileWouldHave()
    {
        using var scratch = new Scratch();
        string path = Write(scratch["log.parquet"], Field<Date>("day", [new(2024, 1, 5), new(1969, 12, 31)]));
        RowsRead.Of(path, "day").Are("2024-01-05", "1969-12-31");
    }

    [TestMethod]
    public void EpisodesThatRllibHasPackedAreRefusedWithTheSettingThatGivesColumns()
    {
        using var scratch = new Scratch();
        string path = Write(scratch["log.parquet"], Field<byte[]>("item", [[0x83, 0xA3]]));
        Expect.Refusal<InvalidDataException>(() => RowsRead.Of(path, "item"), "output_write_episodes=False");
    }

    private static WrittenField Field<T>(string name, T[] values, LogicalType? type = null) =>
        new(new Column<T>(name, type), group =>
        {
            using LogicalColumnWriter<T> writer = group.NextColumn().LogicalWriter<T>();
            writer.WriteBatch(values);
        });

    private static string Write(string path, params WrittenField[] fields)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var writer = new ParquetFileWriter(path, [.. fields.Select(field => field.Column)]);
        using (RowGroupWriter group = writer.AppendRowGroup())
        {
            Array.ForEach(fields, field => field.Write(group));
        }

        writer.Close();
        return path;
    }

    private sealed record WrittenField(ParquetSharp.Column Column, Action<RowGroupWriter> Write);
}
