namespace RGtd.Generators.Rules;

/// <summary>A vector as a sum of numbers times basic vectors.</summary>
internal sealed class Combination(Graph graph, IReadOnlyList<(Node Basis, Node Share)> terms)
{
    public IReadOnlyList<(Node Basis, Node Share)> Terms { get; } = [.. terms.Where(term => !term.Share.Is(0))];

    public IEnumerable<Node> Bases => Terms.Select(term => term.Basis);

    public static Combination Of(Graph graph, Node basis) => new(graph, [(basis, graph.One)]);

    public Node ShareOf(Node basis) => Terms.FirstOrDefault(term => term.Basis == basis).Share ?? graph.Zero;

    public Combination Select(Func<Node, Node> change) => new(graph, [.. Terms.Select(term => (term.Basis, change(term.Share)))]);

    /// <summary>Joins the shares that two combinations have of each basic vector.</summary>
    public Combination Zip(Combination other, Func<Node, Node, Node> join) =>
        new(graph, [.. Bases.Union(other.Bases).Select(basis => (basis, join(ShareOf(basis), other.ShareOf(basis))))]);

    /// <summary>
    /// The sum as a chain of multiply-adds. Fields come first, then φ′, then φ, so that a kernel which skips the zeros of
    /// the features gets the same bits.
    /// </summary>
    public Node ToNode()
    {
        int Place(Node basis) => basis.Op == Op.State ? 0 : basis.Op != Op.Features ? 1 : basis == graph.NextPhi ? 2 : 3;
        Node? sum = null;
        foreach ((Node basis, Node share) in Terms.OrderBy(term => Place(term.Basis)))
        {
            Node product = share.Is(1) ? basis : graph.Exactly(Op.Multiply, share, basis);
            sum = sum is null ? product : graph.Exactly(Op.Add, product, sum);
        }

        return sum ?? graph.ZeroVector;
    }
}
