namespace RGtd.CompilerServices;

/// <summary>The work of a kernel on each feature.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ISweep
{
    /// <summary>Works on one feature, or for one learner on one vector of features.</summary>
    /// <param name="phase">Which of the kernel's sweeps this is.</param>
    /// <param name="index">The place in the sweep.</param>
    /// <param name="count">The length of the sweep.</param>
    /// <param name="part">The number of features in a last vector that is not full; otherwise 0.</param>
    void Visit(int phase, nint index, nint count, int part);
}

/// <summary>The sweeps over some number of features. A declared size has them unrolled.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ISize
{
    /// <summary>Visits the features one by one, of which there are so many.</summary>
    static abstract void EachFeature<TSweep>(ref TSweep sweep, int phase, nint count)
        where TSweep : struct, ISweep;

    /// <summary>Visits them in vectors of some width.</summary>
    static abstract void EachVector<TSweep>(ref TSweep sweep, int phase, nint count, int width)
        where TSweep : struct, ISweep;
}

/// <summary>Where declared sizes make themselves known.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Sizes
{
    /// <summary>Offers a size's sweeps to every learner that is created from now on.</summary>
    public static void Register<TSize>(int featureCount)
        where TSize : struct, ISize => SizeRegistry.Add(featureCount, new Unroller<TSize>());
}
