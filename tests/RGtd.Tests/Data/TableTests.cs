namespace RGtd.Tests;

[TestClass]
public sealed class TableTests
{
    private static readonly double[] Values = [0.9, 0.1, 0.25, 0.75];

    [TestMethod]
    [DataRow("state,left,right\nlow,0.9,0.1\nhigh,0.25,0.75\n", "low high", "left right")]
    [DataRow("ward,left,right\nlow,0.9,0.1\nhigh,0.25,0.75\n", "low high", "left right")]
    [DataRow(",ward,left,right\n0,low,0.9,0.1\n1,high,0.25,0.75\n", "low high", "left right")]
    [DataRow("state,left,right\ns,0.9,0.1\nn,0.25,0.75\n", "s n", "left right")]
    [DataRow("low,0.9,0.1\nhigh,0.25,0.75\n", "low high", null)]
    [DataRow("state,1,2\n1,0.9,0.1\n2,0.25,0.75\n", "1 2", "1 2")]
    [DataRow("ward,1,2\n1,0.9,0.1\n2,0.25,0.75\n", "1 2", "1 2")]
    [DataRow("\"\",\"1\",\"2\"\n\"1\",0.9,0.1\n\"2\",0.25,0.75\n", "1 2", "1 2")]
    [DataRow("state,a_1,a_0\n70025,0.1,0.9\n12,0.75,0.25\n", "70025 12", "a_0 a_1")]
    [DataRow("\"left\" \"right\"\n\"low\" 0.9 0.1\n\"very high\" 0.25 0.75\n", "low very high", "left right")]
    [DataRow("state,left,right\n1,0.25,0.75\n0,0.9,0.1\n", null, "left right")]
    [DataRow("no,yes\n0.9,0.1\n0.25,0.75\n", null, "no yes")]
    [DataRow("True,False\n0.9,0.1\n0.25,0.75\n", null, "True False")]
    [DataRow(",False,True\n0,0.9,0.1\n1,0.25,0.75\n", null, "False True")]
    [DataRow("none,low\n0.9,0.1\n0.25,0.75\n", null, "none low")]
    [DataRow("   0.900    0.100\n   0.250    0.750\n", null, null)]
    [DataRow("# a b\n0.9   0.1  \r\n0.25  0.75 \r\n", null, "a b")]
    [DataRow("      left  right\nlow   0.90   0.10\nhigh  0.25   0.75\n", "low high", "left right")]
    public void LabelsAreKeptApartFromTheValues(string text, string? rows, string? columns)
    {
        NumberArray table = Read(text);

        Expect.Identical(Values, table.Values);
        Assert.AreEqual(rows, Joined(table.RowLabels));
        Assert.AreEqual(columns, Joined(table.ColumnLabels));
        Assert.IsEmpty(table.Warnings);
    }

    [TestMethod]
    [DataRow(",x,x\n,mean,max\nstate,,\n0,0.9,0.1\n1,0.25,0.75\n", "mean max")]
    [DataRow(",x,x\n,mean,max\n0,0.9,0.1\n1,0.25,0.75\n", "mean max")]
    [DataRow(",x,y\n,mean,mean\nward,,\n0,0.9,0.1\n1,0.25,0.75\n", "x y")]
    [DataRow(",p,p\naction,0,1\nstate,,\n0,0.9,0.1\n1,0.25,0.75\n", "0 1")]
    [DataRow(",p,p\naction,left,right\n0,0.9,0.1\n1,0.25,0.75\n", "left right")]
    [DataRow("x,x\nmean,max\n0.9,0.1\n0.25,0.75\n", "mean max")]
    [DataRow("state,speed,mass\n-,m/s,kg\n0,0.9,0.1\n1,0.25,0.75\n", "speed mass")]
    public void SeveralHeaderRowsAreReadAsOneWithAWarning(string text, string columns)
    {
        NumberArray table = Read(text);

        Expect.Identical(Values, table.Values);
        Assert.AreEqual(columns, Joined(table.ColumnLabels));
        Expect.Warning(table.Warnings.Messages(), "header rows");
    }

    [TestMethod]
    public void ATableOfFlagsKeepsItsFirstRowWithAWarning()
    {
        NumberArray table = Read("True,False\nFalse,True\n");

        Expect.Identical([1, 0, 0, 1], table.Values);
        Expect.Warning(table.Warnings.Messages(), "could be column names or data");
    }

    [TestMethod]
    [DataRow("state,a\nlow,1\nlow,2\n", "'low' twice")]
    [DataRow("state,a\nlow,1\n,2\n", "no label")]
    [DataRow("a,b\n1o,1\n2,2\n3,3\n", "line 2, a")]
    [DataRow("state,a,b\nlow,,\nhigh,1,2\n", "line 2, a")]
    public void ABadLabelOrCellIsRefused(string text, string phrase) =>
        Expect.Refusal<InvalidDataException>(() => Read(text), phrase);

    private static string? Joined(string[]? labels) => labels is null ? null : string.Join(' ', labels);

    private static NumberArray Read(string text)
    {
        using var scratch = new Scratch();
        return Arrays.Load(scratch.Write("table.csv", text), new TableRequest { TakesLabels = true });
    }
}
