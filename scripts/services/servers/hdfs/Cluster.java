import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** Serves HDFS on loopback from FOLDER, with WebHDFS at PORT, and then writes its RPC port to FOLDER/ready. */
public class Cluster {
  public static void main(String[] args) throws Exception {
    var conf = new HdfsConfiguration();
    // Small blocks and pages, so that small tests cross their edges.
    conf.set("dfs.blocksize", "2m");
    conf.set("dfs.ls.limit", "10");
    var cluster = new MiniDFSCluster.Builder(conf, new File(args[0], "data"))
        .nameNodeHttpPort(Integer.parseInt(args[1]))
        .build();
    cluster.waitActive();
    var ready = Files.writeString(Path.of(args[0], "starting"), String.valueOf(cluster.getNameNodePort()));
    Files.move(ready, Path.of(args[0], "ready"));
    Thread.currentThread().join();
  }
}
