namespace RGtd.Tests;

[TestClass]
public sealed class RowSetTests
{
    [TestMethod]
    [DataRow(1)]
    [DataRow(63)]
    [DataRow(64)]
    [DataRow(65)]
    [DataRow(1000)]
    [DataRow(300_001)]
    public void EachOperationAgreesWithItsDefinition(int length)
    {
        var random = new Random(length);
        int[] all = [.. Enumerable.Range(0, length)];
        bool[] inLeft = Array.ConvertAll(all, _ => random.Next(3) > 0);
        bool[] inRight = Array.ConvertAll(all, _ => random.Next(4) == 0);
        RowSet left = RowSet.Full(length).Where(row => inLeft[row]);
        RowSet right = RowSet.Full(length).Where(row => inRight[row]);
        void AssertHolds(Func<int, bool> belongs, RowSet set)
        {
            int[] rows = [.. all.Where(belongs)];
            Assert.IsTrue(rows.SequenceEqual(set));
            Assert.HasCount(rows.Length, set);
            Assert.AreEqual(rows.FirstOrDefault(length), set.First);
        }

        AssertHolds(row => inLeft[row] && inRight[row], left & right);
        AssertHolds(row => inLeft[row] || inRight[row], left | right);
        AssertHolds(row => inLeft[row] && !inRight[row], left - right);
        AssertHolds(row => row > 0 && inLeft[row - 1], left.Next);
        AssertHolds(row => row + 1 < length && inLeft[row + 1], left.Previous);

        double[] numbers = Array.ConvertAll(all, _ => random.GetItems([0, -0.0, 1.5, double.NaN], 1)[0]);
        AssertHolds(row => row > 1 && numbers[row].Equals(numbers[row - 2]), RowSet.OfEqual(numbers, numbers, lag: 2));

        right |= RowSet.Of(length, (length / 3, length - 1));
        AssertHolds(row => inRight[row] || (row >= length / 3 && row < length - 1), right);
    }
}
