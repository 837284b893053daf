<?xml version="1.0" encoding="utf-8"?>
<FoLiA xmlns="http://ilk.uvt.nl/folia" xml:id="d" version="2.5.3">
  <metadata type="native">
    <annotations>
      <text-annotation/>
      <paragraph-annotation/>
      <sentence-annotation/>
      <token-annotation/>
      <comment-annotation/>
      <correction-annotation/>
      <pos-annotation set="pos"/>
      <lemma-annotation set="lemmas"/>
      <dependency-annotation set="relations"/>
      <entity-annotation set="names"/>
      <entity-annotation set="parseme-mwe">
        <annotator processor="p1"/>
        <annotator processor="p2"/>
      </entity-annotation>
    </annotations>
    <provenance>
      <processor xml:id="p1" name="first" type="manual"/>
      <processor xml:id="p2" name="second" type="manual"/>
    </provenance>
  </metadata>
  <text xml:id="d.text">
    <p xml:id="d.p">
      <s xml:id="s1">
        <w xml:id="s1.1"><t>Zoé</t><pos class="PROPN"><feat subset="Number" class="Sing"/></pos></w>
        <w xml:id="s1.2"><t>gave</t><pos class="VERB"/><lemma class="give"/></w>
        <!-- An XML comment stays where it is. -->
        <w xml:id="s1.3"><t>R&amp;D</t></w>
        <w xml:id="s1.4" space="no"><correction><new><t>up</t></new><original auth="no"><t>op</t></original></correction></w>
        <w xml:id="s1.5"><t>.</t></w>
        <entities>
          <entity set="names" class="person">
            <wref id="s1.1"/>
          </entity>
        </entities>
        <entities>
          <entity set="parseme-mwe" class="VPC.full" processor="p1" confidence="0.5">
            <wref id="s1.2"/>
            <wref id="s1.4"/>
            <comment>Or is it
              semi?</comment>
          </entity>
          <entity set="parseme-mwe" class="NonVMWE" processor="p2">
            <wref id="s1.2"/>
            <wref id="s1.3"/>
          </entity>
        </entities>
        <dependencies>
          <dependency class="nsubj"><hd><wref id="s1.2"/></hd><dep><wref id="s1.1"/></dep></dependency>
        </dependencies>
      </s>
      <s xml:id="s2">
        <w xml:id="s2.1"><t>Take</t></w>
        <w xml:id="s2.2"><t>care</t></w>
      </s>
    </p>
  </text>
</FoLiA>
