<?xml version="1.0" encoding="UTF-8"?>
<!-- Lays out the tarball around the finished jar. pom.xml calls this, and knows where each library's jar is. -->
<project default="tarball">
  <macrodef name="notices">
    <attribute name="of"/>
    <attribute name="as"/>
    <sequential>
      <unzip src="${@{of}:jar}" dest="${out}/dist/share/doc/sprig/licenses/@{as}">
        <patternset includes="META-INF/*LICENSE*,META-INF/NOTICE*,about.html"/>
        <flattenmapper/>
      </unzip>
    </sequential>
  </macrodef>

  <target name="tarball">
    <delete dir="${out}/dist"/>
    <copy file="${out}/sprig.jar" todir="${out}/dist/lib"/>
    <copy file="templates/shell/complete.bash" tofile="${out}/dist/share/bash-completion/completions/sprig"/>
    <copy file="templates/shell/complete.zsh" tofile="${out}/dist/share/zsh/site-functions/_sprig"/>
    <copy file="templates/shell/complete.fish" tofile="${out}/dist/share/fish/vendor_completions.d/sprig.fish"/>
    <copy todir="${out}/dist/share/doc/sprig">
      <fileset dir="." includes="README.md,docs/**,licenses/**"/>
    </copy>
    <java classname="dev.sprig.cli.Manual" classpath="${out}/sprig.jar" fork="true" failonerror="true">
      <arg value="man"/>
      <arg value="${out}/dist/share/man/man1"/>
    </java>
    <notices of="com.fasterxml.jackson.core:jackson-annotations" as="jackson-annotations"/>
    <notices of="com.fasterxml.jackson.core:jackson-core" as="jackson-core"/>
    <notices of="com.fasterxml.jackson.core:jackson-databind" as="jackson-databind"/>
    <notices of="com.fasterxml.jackson.dataformat:jackson-dataformat-toml" as="jackson-toml"/>
    <notices of="com.fasterxml.jackson.jr:jackson-jr-objects" as="jackson-jr"/>
    <notices of="org.apache.commons:commons-exec" as="commons-exec"/>
    <notices of="org.eclipse.jgit:org.eclipse.jgit" as="jgit"/>
    <notices of="org.slf4j:slf4j-api" as="slf4j"/>
    <tar destfile="${out}/${name}.tar.gz" compression="gzip" longfile="posix">
      <tarfileset dir="." includes="bin/sprig,install.sh" prefix="${name}" filemode="755"/>
      <tarfileset dir="${out}/dist" prefix="${name}"/>
    </tar>
  </target>
</project>
