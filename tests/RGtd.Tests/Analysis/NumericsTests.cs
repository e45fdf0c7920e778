using MathNet.Numerics.Distributions;

namespace RGtd.Tests;

/// <summary>Our routines for large matrices, against MathNet's.</summary>
[TestClass]
[TestCategory("Simd")]
public sealed class NumericsTests
{
    private const int Size = 137;

    private static readonly Dictionary<string, Func<Matrix>> Matrices = new()
    {
        ["random"] = () => Random(Size, Size),
        ["low rank"] = () => Random(Size, 40) * Random(40, Size),
        ["graded"] = () => Random(Size, Size).MapIndexed((i, _, x) => x * Math.Pow(0.8, i) * 1e100),
        ["empty rows and columns"] = () => Random(Size, Size).MapIndexed((i, j, x) => i % 3 == 0 || j % 5 == 0 ? 0 : x),
        ["a chain"] = () => Matrix.Build.Dense(Size, Size, (i, j) => j == i + 1 ? 1 : 0),
        ["identity"] = () => Matrix.Build.DenseIdentity(Size),
        ["zero"] = () => Matrix.Build.Dense(Size, Size),
    };

    public static IEnumerable<string> Names => Matrices.Keys;

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void TheSvdRebuildsItsMatrixFromOrthonormalFactors(string name)
    {
        Matrix matrix = Matrices[name]();
        Svd svd = matrix.Decompose();
        double scale = Math.Max(1, svd.Values[0]);
        Matrix rebuilt = svd.Left * Matrix.Build.DenseOfDiagonalArray(svd.Values) * svd.Right.Transpose();
        Column expected = (matrix / scale).Svd(computeVectors: false).S;

        AssertClose(matrix / scale, rebuilt / scale);
        AssertClose(Matrix.Build.DenseIdentity(Size), svd.Left.Transpose() * svd.Left);
        AssertClose(Matrix.Build.DenseIdentity(Size), svd.Right.Transpose() * svd.Right);
        Expect.Close(expected, svd.Values.Select(value => value / scale), 1e-13);
        Expect.Close(expected, Svd.ValuesOf(matrix).Select(value => value / scale), 1e-13);
        Assert.AreEqual(expected[0], matrix.SpectralNorm() / scale, 1e-12);
    }

    [TestMethod]
    public void ProductsMatchWhicheverFactorIsSparse()
    {
        Matrix dense = Random(150, Size);
        Matrix sparse = Matrices["a chain"]();
        Column vector = dense.Row(0);

        AssertClose(dense * sparse, dense.Times(sparse));
        AssertClose(sparse * dense.Transpose(), sparse.TimesTransposed(dense));
        AssertClose(dense.Transpose() * dense, dense.TransposedTimes(dense));
        Expect.Close(dense * vector, dense.Times(vector), 1e-12);
        Expect.Close(vector * dense.Transpose(), dense.Transpose().TransposedTimes(vector), 1e-12);
    }

    [TestMethod]
    public void ATallMatrixGivesItsLeastSquaresItsSpanAndItsValues()
    {
        Matrix tall = Random(200, Size);
        Column target = Random(200, 1).Column(0);
        Matrix basis = tall.Orthonormal();

        Expect.Close(tall.QR().Solve(target), tall.LeastSquares(target), 1e-12);
        AssertClose(Matrix.Build.DenseIdentity(Size), basis.Transpose() * basis);
        AssertClose(tall, basis * (basis.Transpose() * tall));
        Assert.AreEqual(tall.ConditionNumber(), tall.Transpose().Condition(), 1e-10);
    }

    private static Matrix Random(int rows, int columns) =>
        Matrix.Build.Random(rows, columns, new ContinuousUniform(-1, 1, new Random((rows * 1000) + columns)));

    private static void AssertClose(Matrix expected, Matrix actual) =>
        Assert.IsLessThan(1e-12, (expected - actual).Enumerate().Max(Math.Abs));
}
