using System.Text;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Meshes;

/// <summary>A folder for the mesh files of one test.</summary>
public abstract class MeshFileTests : IDisposable
{
    private protected TemporaryFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected MeshSource Text(string text) => Bytes(Encoding.UTF8.GetBytes(text));

    private protected MeshSource Bytes(byte[] bytes)
    {
        // Overwriting would make some file systems flush each of the thousands of files to disk.
        File.Delete(Folder.File("mesh"));
        File.WriteAllBytes(Folder.File("mesh"), bytes);
        return MeshChecks.FileOf(Folder.File("mesh"));
    }

    /// <summary>Has Gmsh mesh a geometry.</summary>
    private protected MeshSource Gmsh(string geometry, string options = "-format msh41")
    {
        string model = Folder.Write("model.geo", geometry + "\n"), mesh = Folder.File("model.msh");
        Command.Run("gmsh", [model, "-2", .. options.Split(' '), "-o", mesh]).Expect(0);
        return MeshChecks.FileOf(mesh);
    }

    /// <summary>The message that refuses a mesh, with its file's name but not its folder.</summary>
    private protected string Refusal(MeshSource source, params string[] conditioned) =>
        Assert.Throws<InputException>(() => Mesh.Load(source, conditioned.ToHashSet())).Message.Replace($"{Folder.Root}/", "");
}
