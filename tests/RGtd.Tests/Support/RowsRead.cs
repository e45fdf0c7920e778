namespace RGtd.Tests;

/// <summary>What a file gives as rows, before any column has a role. A bar divides the cells of a row.</summary>
internal sealed record RowsRead(string[] Rows, int[] Sequences, string Notes, string Warnings)
{
    private static readonly string[] Known =
    [
        "obs", "next_obs", "new_obs", "observations", "next_observations", "reward", "rewards", "rho", "done", "dones",
        "terminated", "episode", "eps_id",
    ];

    public static RowsRead Of(string path, params string[] columns)
    {
        using var file = new InputFile(path);
        using RowReader reader = RowReader.Open(file, Known.Contains);
        List<string> names = [.. reader.Columns];
        int[] places = Array.ConvertAll(columns, names.IndexOf);
        Assert.DoesNotContain(-1, places, $"The columns are: {string.Join(", ", names)}");
        reader.Select(places);

        List<string> rows = [];
        List<int> sequences = [];
        while (reader.MoveNext())
        {
            rows.Add(string.Join('|', places.Select(reader.Text)));
            sequences.Add(reader.Sequence);
        }

        return new([.. rows], [.. sequences], string.Join("; ", reader.Notes), string.Join("; ", reader.Warnings));
    }

    public RowsRead Are(params string[] expected)
    {
        Assert.AreEqual(string.Join('\n', expected), string.Join('\n', Rows));
        return this;
    }
}
